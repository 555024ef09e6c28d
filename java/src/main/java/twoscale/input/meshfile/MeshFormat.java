package twoscale.input.meshfile;

import java.util.Locale;
import twoscale.InputException;
import twoscale.mesh.Mesh;

/** The mesh formats, and how each is recognized. */
public enum MeshFormat {
  GMSH,
  ABAQUS,
  MEDIT;

  private static final String KNOWN =
      "twoscale reads Gmsh 2.2, 4.0 and 4.1 (.msh), Abaqus and CalculiX (.inp) and ASCII Medit"
          + " (.mesh)";

  private static final String UNKNOWN =
      "unknown mesh format: the file should start with $MeshFormat, a *keyword or"
          + " MeshVersionFormatted";

  /** The format of a file, told from its first word. */
  public static MeshFormat of(Source source) {
    while (!source.atEndOfFile() && source.peek() == '#') {
      source.skipLine();
    }
    int start = source.position();
    if (source.atEndOfFile()) {
      throw new InputException(source.name() + ": the mesh file is empty");
    }
    String word = source.word().toLowerCase(Locale.ROOT);
    source.moveTo(start);
    // Nastran and LS-DYNA start their comments with $, and LS-DYNA its keywords with *.
    if (word.startsWith("$")
        && (word.equals("$meshformat") || ForeignFormats.describe(source).isEmpty())) {
      return GMSH;
    }
    if (word.startsWith("*") && !word.startsWith("*keyword")) {
      return ABAQUS;
    }
    if (word.equals("meshversionformatted") || word.equals("dimension")) {
      return MEDIT;
    }
    throw source.error(start, ForeignFormats.describe(source).orElse(UNKNOWN) + "; " + KNOWN);
  }

  /** Reads the file from its present position. */
  public Mesh read(Source source) {
    RawMesh raw = new RawMesh(source);
    switch (this) {
      case GMSH -> new GmshReader(source, raw).read();
      case ABAQUS -> new InpReader(source).read(raw);
      case MEDIT -> new MeditReader(source, raw).read();
    }
    return new MeshCleaner(raw).clean();
  }
}
