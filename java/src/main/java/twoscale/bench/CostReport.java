package twoscale.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import twoscale.bench.table.Figure;
import twoscale.bench.table.Panel;
import twoscale.bench.table.Panel.Axis;
import twoscale.bench.table.Panel.Scale;
import twoscale.bench.table.Row;
import twoscale.bench.table.Table;
import twoscale.solver.paper.cost.FlopModel;

/** The flop model for one fine level, from each coarse level below it. */
public record CostReport(FlopModel model, int fineLevel) {
  private static final int LEVELS_COMPARED = 6;

  public String text() {
    Table table = table();
    int jump = model.bestJump(fineLevel, fineLevel);
    return "Modelled flops for level "
        + fineLevel
        + " ("
        + (long) FlopModel.unknowns(fineLevel)
        + " unknowns); a direct solve takes "
        + Row.format(model.directFlops(fineLevel), 3)
        + ".\n\n"
        + table.markdown(table.columns())
        + "\nThe best jump is "
        + jump
        + ", from level "
        + (fineLevel - jump)
        + ".\n";
  }

  public void plot(Path file) {
    Axis coarseLevel = new Axis("coarse level", Scale.LINEAR);
    Panel parts =
        new Panel("Modelled cost of level " + fineLevel, coarseLevel, new Axis("flops", Scale.LOG));
    for (Row row : table().rows()) {
      for (String part : List.of("patches", "coarse", "total")) {
        parts.add(part, row.number("coarse level"), row.number(part));
      }
    }
    Panel gains =
        new Panel("Modelled gain over a direct solve", coarseLevel, new Axis("ratio", Scale.LOG));
    for (int level = Math.max(1, fineLevel - LEVELS_COMPARED + 1); level <= fineLevel; level++) {
      for (Row row : new CostReport(model, level).table().rows()) {
        gains.add("level " + level, row.number("coarse level"), row.number("direct / total"));
      }
    }
    new Figure().lines(parts).lines(gains).write(file);
  }

  private Table table() {
    List<Row> rows = new ArrayList<>();
    for (int coarse = 0; coarse < fineLevel; coarse++) {
      int jump = fineLevel - coarse;
      double total = model.twoScaleFlops(coarse, jump);
      rows.add(
          new Row()
              .put("coarse level", coarse)
              .put("jump", jump)
              .put("patches", model.patchFlops(coarse, jump))
              .put("coarse", model.coarseFlops(coarse))
              .put("total", total)
              .put("direct / total", model.directFlops(fineLevel) / total));
    }
    return new Table(rows);
  }
}
