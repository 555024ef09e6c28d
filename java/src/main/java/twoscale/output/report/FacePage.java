package twoscale.output.report;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import twoscale.mesh.BoundingBox;
import twoscale.mesh.Element;
import twoscale.mesh.Facets;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.mesh.SmoothFaces;
import twoscale.parallel.IntList;

/** A page that shows a mesh's faces, where a click on one gives its region. */
public final class FacePage {
  private static final String VIEW =
      """
      <div id="stage">
      <canvas id="canvas" aria-label="The part's faces"></canvas>
      <p id="view-message">The view needs JavaScript.</p>
      <output id="reading"></output>
      <div id="axes"><i>x</i><i>y</i><i>z</i></div>
      </div>
      <form id="controls">
      <label>Paste this as a "region"<textarea id="region" readonly placeholder="Click a face"></textarea></label>
      <button id="copy" type="button">Copy</button>
      <div id="groups"></div>
      <label>Cut, to reach inner faces<select id="cut"><option value="-1">None</option><option value="0">Across x</option>
      <option value="1">Across y</option><option value="2">Across z</option></select></label>
      <label>Position<input id="position" type="range" min="0" max="1" step="any" value="0.5"></label>
      <label class="check"><input id="flip" type="checkbox">Keep the other side</label>
      <label class="check"><input id="edges" type="checkbox">Show the surface mesh</label>
      <button id="home" type="button">Show the whole body</button>
      <p class="note">Shift-click to add or remove a face. Drag to turn, scroll to zoom, right-drag to move.</p>
      </form>
      </section>
      """;

  private final Mesh mesh;
  private final SmoothFaces faces;
  private final Facets facets;
  private final Element triangle;

  public FacePage(Mesh mesh) {
    this.mesh = mesh;
    faces = mesh.smoothFaces();
    facets = faces.facets();
    triangle = new Element(3, mesh.isCurved() ? 2 : 1);
  }

  /** Writes the page, with the notices from reading the mesh. */
  public void write(String title, List<String> notices, OutputStream out) throws IOException {
    Html html = new Html().raw("<body>\n<main>\n<header>").element("h1", title).raw("</header>\n");
    html.raw(
        "<section id=\"view\" class=\"card picking\" data-triangles=\"" + triangles() + "\">\n");
    html.raw(VIEW).raw("<ul id=\"face-list\" hidden>");
    IntList ofFaces = new IntList();
    for (int face = 0; face < faces.count(); face++) {
      list("{\"face\": " + faces.coordinatesOf(face) + "}", faces.facetsOf(face), ofFaces, html);
    }
    html.raw("</ul>\n<ul id=\"group-list\" hidden>");
    IntList ofGroups = new IntList();
    for (Group group : mesh.groups()) {
      if (group.dimension() == 2) {
        String name = String.valueOf(JsonStringEncoder.getInstance().quoteAsString(group.name()));
        list(
            name.isEmpty() ? Integer.toString(group.number()) : '"' + name + '"',
            facets.of(group),
            ofGroups,
            html);
      }
    }
    html.raw("</ul>\n");
    Page.notices(html, notices);
    html.raw("<footer>The view is drawn with three.js (MIT licence).</footer>\n</main>\n");
    Document.start(title, html.toString(), out);
    writePoints(out);
    writeIndices("face-facets", ofFaces, out);
    writeIndices("group-facets", ofGroups, out);
    writeIndices("borders", borders(), out);
    Document.end(List.of("data", "scene", "places", "faces"), out);
  }

  private static void list(String region, int[] members, IntList all, Html html) {
    html.raw("<li data-count=\"" + members.length + "\">").text(region).raw("</li>");
    Arrays.stream(members).forEach(all::add);
  }

  /** The points of the flat triangles that a facet is drawn as. */
  private String triangles() {
    if (triangle.order() == 1) {
      return "0 1 2";
    }
    int a = triangle.between(1, 2);
    int b = triangle.between(0, 2);
    int c = triangle.between(0, 1);
    return "0 " + c + " " + b + " 1 " + a + " " + c + " 2 " + b + " " + a + " " + a + " " + b + " "
        + c;
  }

  /** The positions are relative to the centre, so that floats suffice. */
  private void writePoints(OutputStream out) throws IOException {
    BoundingBox box = BoundingBox.of(mesh.coordinates());
    ByteBuffer positions = Layer.allocate(Layer.POSITION_BYTES * triangle.size() * facets.count());
    ByteBuffer areas = Layer.allocate(Double.BYTES * facets.count());
    for (int facet = 0; facet < facets.count(); facet++) {
      double[] points = facets.points(facet);
      for (int i = 0; i < 3 * triangle.size(); i++) {
        positions.putFloat((float) (points[i] - box.centre(i % 3)));
      }
      areas.putDouble(facets.area(facet));
    }
    Document.array("positions", "Float32", 1, positions, out);
    Document.array("areas", "Float64", 1, areas, out);
  }

  /** The lines between faces, each as a triangle with no width. */
  private IntList borders() {
    IntList corners = new IntList();
    for (int side = 0; side < 3 * facets.count(); side++) {
      int facet = side / 3;
      int from = side % 3;
      int to = (side + 1) % 3;
      if (Arrays.stream(facets.with(facets.vertex(facet, from), facets.vertex(facet, to)))
          .anyMatch(other -> faces.faceOf(other) != faces.faceOf(facet))) {
        int middle = triangle.order() == 1 ? to : triangle.between(from, to);
        for (int point : new int[] {from, middle, middle, middle, to, to}) {
          corners.add(triangle.size() * facet + point);
        }
      }
    }
    return corners;
  }

  private static void writeIndices(String id, IntList indices, OutputStream out)
      throws IOException {
    ByteBuffer bytes = Layer.allocate(Integer.BYTES * indices.size());
    bytes.asIntBuffer().put(indices.toArray());
    Document.array(id, "Uint32", 1, bytes, out);
  }
}
