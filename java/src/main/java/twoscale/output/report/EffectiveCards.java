package twoscale.output.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import twoscale.elasticity.Mixture;
import twoscale.model.MeanStrain;
import twoscale.post.Effective;

/** The result of a homogenization, in tables and polar plots. */
final class EffectiveCards {
  /** A smaller share of a tensor's largest entry is the solver's noise, and shows as 0. */
  private static final double NOISE = 1e-6;

  /** The planes' axes, in the order of {@link Effective#shear} and {@link Effective#poisson}. */
  private static final int[][] PLANES = {{0, 1}, {0, 2}, {1, 2}};

  private static final int DEGREES = 360;
  private static final int CENTRE = 150;
  private static final int RADIUS = 120;

  private final Html html;
  private final Effective effective;

  private EffectiveCards(Html html, Effective effective) {
    this.html = html;
    this.effective = effective;
  }

  /** Takes the words for the region of each material. */
  static void write(Html html, Effective effective, List<String> regions) {
    EffectiveCards cards = new EffectiveCards(html, effective);
    html.raw("<div class=\"cards\" id=\"effective\">\n");
    cards.stiffness();
    cards.constants();
    cards.directions();
    cards.bounds();
    cards.fractions(regions);
    html.raw("</div>\n");
  }

  private void stiffness() {
    open("Effective stiffness");
    components("Stress");
    double[] matrix = tidyStiffness();
    for (int row = 0; row < 6; row++) {
      html.row(MeanStrain.NAMES.get(row), Arrays.copyOfRange(matrix, 6 * row, 6 * row + 6));
    }
    close(
        "Each column is the mean stress under a unit mean strain. Shear strains are engineering ones.");
  }

  private void constants() {
    open("Engineering constants");
    html.table("", "x", "y", "z").row("Young's modulus", effective.young()).endTable();
    html.table("", "xy", "xz", "yz").row("Shear modulus", effective.shear());
    double[] ratios = effective.poisson();
    html.texts("Poisson's ratio", ratio(ratios[0]), ratio(ratios[1]), ratio(ratios[2]));
    html.endTable().table().row("Bulk modulus", new double[] {effective.bulk()});
    close(
        "The ratio xy is the contraction along y under a pull along x. A modulus of 0 means that the sample does not carry that stress.");
  }

  private static String ratio(double value) {
    return Double.isNaN(value) ? "none" : Html.number(Math.abs(value) < NOISE ? 0 : value, 5);
  }

  private void bounds() {
    Mixture mixture = effective.mixture();
    open("Bounds on the stiffness");
    components("");
    html.row("Voigt", diagonal(mixture.voigt()));
    html.row("Effective", diagonal(tidyStiffness()));
    html.row("Reuss", diagonal(mixture.reuss()));
    close(
        "The diagonal lies between the mean stiffness (Voigt) and the inverse of the mean compliance (Reuss), which is 0 with any void. summary.json has the whole matrices.");
  }

  private void fractions(List<String> regions) {
    Mixture mixture = effective.mixture();
    open("Volume fractions");
    html.table("Material in", "Fraction");
    for (int k = 0; k < Math.min(StepCards.MOST_ROWS, regions.size()); k++) {
      html.row(regions.get(k), new double[] {mixture.fractions()[k]});
    }
    html.raw("<tfoot>").row("Void", new double[] {mixture.voidFraction()}).raw("</tfoot>");
    close(
        "Of the sample's volume, "
            + Html.number(mixture.volume(), 5)
            + ". Dropped pieces count as void.");
    double[] expansion = effective.expansion();
    if (expansion != null) {
      open("Effective expansion");
      components("");
      html.row("Strain", tidy(expansion));
      close("Of the free sample, for one degree. Shear strains are the tensor's own.");
    }
  }

  private void directions() {
    double[][] moduli = new double[PLANES.length][DEGREES];
    for (int plane = 0; plane < PLANES.length; plane++) {
      for (int degree = 0; degree < DEGREES; degree++) {
        double[] direction = new double[3];
        direction[PLANES[plane][0]] = Math.cos(Math.toRadians(degree));
        direction[PLANES[plane][1]] = Math.sin(Math.toRadians(degree));
        moduli[plane][degree] = effective.young(direction);
      }
    }
    double most = Arrays.stream(moduli).flatMapToDouble(Arrays::stream).max().orElseThrow();
    html.raw("<section class=\"card wide\">").element("h2", "Young's modulus by direction");
    if (most > 0 && Double.isFinite(most)) {
      html.raw("<div class=\"polar\">");
      for (int plane = 0; plane < PLANES.length; plane++) {
        polar(PLANES[plane], moduli[plane], most);
      }
      html.raw("</div>");
      note(
          "The distance from the centre is the modulus under a pull in that direction. An isotropic sample gives three equal circles.");
    } else {
      note("The sample carries no pull along any direction in the planes xy, xz and yz.");
    }
  }

  private void polar(int[] axes, double[] moduli, double most) {
    String across = "xyz".substring(axes[0], axes[0] + 1);
    String up = "xyz".substring(axes[1], axes[1] + 1);
    double tick = Double.parseDouble(Html.number(most / 3, 1));
    int rings = (int) Math.ceil(most / tick - NOISE);
    html.raw("<svg class=\"plot\" viewBox=\"0 0 300 300\" role=\"img\"");
    html.raw(" aria-label=\"Young's modulus in the plane " + across + up + "\">");
    html.raw("<path class=\"grid\" d=\"M" + (CENTRE - RADIUS) + " " + CENTRE + "h" + 2 * RADIUS);
    html.raw("M" + CENTRE + " " + (CENTRE - RADIUS) + "v" + 2 * RADIUS + "\"/>");
    for (int ring = 1; ring <= rings; ring++) {
      double radius = (double) RADIUS * ring / rings;
      html.raw(
          "<circle class=\"grid\" cx=\""
              + CENTRE
              + "\" cy=\""
              + CENTRE
              + "\" r=\""
              + radius
              + "\"/>");
      ConvergencePlot.label(
          html, "start", CENTRE + 3, CENTRE + radius - 4, Html.number(ring * tick, 3));
    }
    html.raw("<polygon points=\"");
    for (int degree = 0; degree < DEGREES; degree++) {
      double radius = RADIUS * moduli[degree] / (rings * tick);
      double angle = Math.toRadians(degree);
      html.raw(ConvergencePlot.rounded(CENTRE + radius * Math.cos(angle)) + ",");
      html.raw(ConvergencePlot.rounded(CENTRE - radius * Math.sin(angle)) + " ");
    }
    html.raw("\"/>");
    ConvergencePlot.label(html, "start", CENTRE + RADIUS + 6, CENTRE + 4, across);
    ConvergencePlot.label(html, "middle", CENTRE, CENTRE - RADIUS - 8, up);
    String least = Html.number(Arrays.stream(moduli).min().orElseThrow(), 4);
    String greatest = Html.number(Arrays.stream(moduli).max().orElseThrow(), 4);
    ConvergencePlot.label(
        html, "middle", CENTRE, CENTRE + RADIUS + 22, "from " + least + " to " + greatest);
    html.raw("</svg>");
  }

  private void open(String title) {
    html.raw("<section class=\"card\">").element("h2", title);
  }

  private void components(String corner) {
    html.table(Stream.concat(Stream.of(corner), MeanStrain.NAMES.stream()).toArray(String[]::new));
  }

  private void close(String note) {
    html.endTable();
    note(note);
  }

  private void note(String text) {
    html.raw("<p class=\"note\">").text(text).raw("</p></section>\n");
  }

  private static double[] diagonal(double[] matrix) {
    double[] diagonal = new double[6];
    Arrays.setAll(diagonal, c -> matrix[7 * c]);
    return diagonal;
  }

  /** A soft direction's entries stay beside those of a stiff one. */
  private double[] tidyStiffness() {
    double[] matrix = effective.stiffness();
    double[] own = diagonal(matrix);
    double none = NOISE * NOISE * Arrays.stream(own).max().orElseThrow();
    for (int i = 0; i < matrix.length; i++) {
      double noise = Math.max(none, NOISE * Math.sqrt(Math.abs(own[i / 6] * own[i % 6])));
      matrix[i] = Math.abs(matrix[i]) < noise ? 0 : matrix[i];
    }
    return matrix;
  }

  private static double[] tidy(double[] values) {
    double largest = Arrays.stream(values).map(Math::abs).max().orElseThrow();
    return Arrays.stream(values)
        .map(value -> Math.abs(value) < NOISE * largest ? 0 : value)
        .toArray();
  }
}
