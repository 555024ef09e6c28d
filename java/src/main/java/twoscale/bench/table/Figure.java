package twoscale.bench.table;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.Plot;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.category.DefaultCategoryDataset;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.jfree.svg.SVGGraphics2D;
import org.jfree.svg.SVGUnits;
import twoscale.output.file.PendingFile;

/** Charts side by side in one SVG file. Curves of the same name have the same colour. */
public final class Figure {
  private static final int WIDTH = 480;
  private static final int HEIGHT = 400;
  private static final int MOST_MARKED_POINTS = 16;
  private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  private static final Color GRID = new Color(0xdddddd);

  /** Paul Tol's muted and vibrant colours, which colour-blind readers can tell apart. */
  private static final int[] COLOURS = {
    0x0077bb, 0xee7733, 0x117733, 0xcc3311, 0xaa4499, 0x33bbee, 0x999933, 0x332288, 0x888888,
    0x44aa99, 0x882255, 0xddcc77, 0xee3377, 0x000000
  };

  private final List<JFreeChart> charts = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  /** Adds curves, unless there are none. */
  public Figure lines(Panel panel) {
    if (panel.isEmpty()) {
      return this;
    }
    XYSeriesCollection data = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
    panel.curves.forEach(
        (name, points) -> {
          XYSeries series = new XYSeries(name);
          points.forEach(point -> series.add(point.x(), point.y()));
          int index = data.getSeriesCount();
          renderer.setSeriesPaint(index, colour(name));
          renderer.setSeriesStroke(index, new BasicStroke(1.6f));
          renderer.setSeriesShapesVisible(index, points.size() <= MOST_MARKED_POINTS);
          data.addSeries(series);
        });
    XYPlot plot =
        new XYPlot(
            data,
            axis(panel.horizontal, range(panel, Panel.Mark::x)),
            axis(panel.vertical, range(panel, Panel.Mark::y)),
            renderer);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    return add(panel.title, plot);
  }

  /** Adds a bar for each row that has the value, on a logarithmic axis. */
  public Figure bars(String title, List<Row> rows, String group, String name, String value) {
    DefaultCategoryDataset data = new DefaultCategoryDataset();
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (Row row : rows) {
      if (row.number(value) > 0) {
        data.addValue(row.number(value), row.text(name), row.text(group));
        range.accept(row.number(value));
      }
    }
    if (range.getCount() == 0) {
      return this;
    }
    range.accept(range.getMin() / 2);
    BarRenderer renderer = new BarRenderer();
    renderer.setBarPainter(new StandardBarPainter());
    renderer.setShadowVisible(false);
    for (int index = 0; index < data.getRowCount(); index++) {
      renderer.setSeriesPaint(index, colour(data.getRowKey(index).toString()));
    }
    ValueAxis axis = axis(new Panel.Axis(value, Panel.Scale.LOG), range);
    renderer.setBase(axis.getLowerBound());
    CategoryPlot plot = new CategoryPlot(data, new CategoryAxis(), axis, renderer);
    plot.setRangeGridlinePaint(GRID);
    return add(title, plot);
  }

  public boolean isEmpty() {
    return charts.isEmpty();
  }

  public void write(Path file) {
    SVGGraphics2D svg = new SVGGraphics2D(WIDTH * charts.size(), HEIGHT, SVGUnits.PX);
    // Ids would otherwise come from the clock, and the same data would not give the same file.
    svg.setDefsKeyPrefix("");
    svg.setGeomDoubleConverter(value -> Double.toString(Math.round(10 * value) / 10.0));
    for (int k = 0; k < charts.size(); k++) {
      charts.get(k).draw(svg, new Rectangle(k * WIDTH, 0, WIDTH, HEIGHT));
    }
    PendingFile.writeText(file, svg.getSVGElement() + "\n");
  }

  private Figure add(String title, Plot plot) {
    JFreeChart chart = new JFreeChart(title, TEXT.deriveFont(Font.BOLD, 13), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.getLegend().setItemFont(TEXT.deriveFont(11f));
    charts.add(chart);
    return this;
  }

  private Color colour(String name) {
    if (!names.contains(name)) {
      names.add(name);
    }
    return new Color(COLOURS[names.indexOf(name) % COLOURS.length]);
  }

  private static DoubleSummaryStatistics range(Panel panel, ToDoubleFunction<Panel.Mark> part) {
    return panel.curves.values().stream()
        .flatMap(List::stream)
        .mapToDouble(part)
        .summaryStatistics();
  }

  private static ValueAxis axis(Panel.Axis axis, DoubleSummaryStatistics range) {
    ValueAxis result;
    if (axis.scale() == Panel.Scale.LINEAR) {
      result = new NumberAxis(axis.label());
      if (range.getMax() - range.getMin() >= 1) {
        result.setStandardTickUnits(NumberAxis.createIntegerTickUnits());
      }
    } else {
      result = new PowerAxis(axis.label(), axis.scale() == Panel.Scale.LOG2 ? 2 : 10);
      double margin = Math.max(1.25, Math.pow(range.getMax() / range.getMin(), 0.04));
      result.setRange(range.getMin() / margin, range.getMax() * margin);
    }
    result.setLabelFont(TEXT);
    return result;
  }
}
