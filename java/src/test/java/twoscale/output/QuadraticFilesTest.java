package twoscale.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.testing.Cli;

/** What the command line writes for quadratic cells, on a bar in pure bending with σxx = z. */
class QuadraticFilesTest {
  private static final String CASE =
      """
      {
        "mesh": {"box": {"min": [0, 0, 0], "max": [5, 1, 1], "cells": [5, 1, 1]}},
        "order": 2,
        "refinement": {"levels": 2, "region": {"where": "x < 0.2"}},
        "materials": [{"young": 1, "poisson": 0}],
        "supports": [{"region": "xmin", "displacement": [0, 0, 0]}],
        "loads": [{"region": "xmax", "traction": ["z", 0, 0]}],
        "solver": {"tolerance": 1e-10}
      }
      """;

  @Test
  void vtkReadsTheCellsAndTheStressAtTheirPoints(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("bar.json"), CASE);
    Path results = folder.resolve("results");
    Cli.run("solve", file, "-o", results, "-n", 2).expect(0);
    assertThat(Python.run("check_quadratic.py", results.resolve("fine-0000.pvtu")))
        .contains("cells");
  }
}
