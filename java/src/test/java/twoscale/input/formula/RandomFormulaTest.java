package twoscale.input.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import twoscale.InputException;
import twoscale.bindings.InstructionSets;
import twoscale.bindings.Kernels;
import twoscale.model.Field;
import twoscale.model.Field.Extent;
import twoscale.testing.Child;
import twoscale.testing.Ranks;

/** Random formulas, each built twice: as text, and as plain Java that shares no code with ours. */
class RandomFormulaTest {
  private record Sample(String text, Field plain) {}

  private record Unary(String format, DoubleUnaryOperator plain) {}

  private record Binary(String format, DoubleBinaryOperator plain) {}

  private static final double[] CONSTANTS = {0, 0.5, 1, 2, 4, 5, -1, -2, 0.3, -0.7};

  private static final List<Unary> UNARY =
      List.of(
          new Unary("(-%s)", a -> -a),
          new Unary("(!%s)", a -> a == 0 ? 1 : 0),
          new Unary("abs(%s)", Math::abs),
          new Unary("sqrt(%s)", Math::sqrt),
          new Unary("exp(%s)", Math::exp),
          new Unary("log(%s)", Math::log),
          new Unary("sin(%s)", Math::sin),
          new Unary("cos(%s)", Math::cos),
          new Unary("tan(%s)", Math::tan),
          new Unary("floor(%s)", Math::floor));

  private static final List<Binary> BINARY =
      List.of(
          new Binary("(%s + %s)", (a, b) -> a + b),
          new Binary("(%s - %s)", (a, b) -> a - b),
          new Binary("(%s * %s)", (a, b) -> a * b),
          new Binary("(%s / %s)", (a, b) -> a / b),
          new Binary("(%s ^ %s)", Math::pow),
          new Binary("(%s < %s)", (a, b) -> a < b ? 1 : 0),
          new Binary("(%s <= %s)", (a, b) -> a <= b ? 1 : 0),
          new Binary("(%s > %s)", (a, b) -> a > b ? 1 : 0),
          new Binary("(%s >= %s)", (a, b) -> a >= b ? 1 : 0),
          new Binary("(%s == %s)", (a, b) -> a == b ? 1 : 0),
          new Binary("(%s != %s)", (a, b) -> a != b ? 1 : 0),
          new Binary("(%s && %s)", (a, b) -> a != 0 && b != 0 ? 1 : 0),
          new Binary("(%s || %s)", (a, b) -> a != 0 || b != 0 ? 1 : 0),
          new Binary("min(%s, %s)", Math::min),
          new Binary("max(%s, %s)", Math::max),
          new Binary("atan2(%s, %s)", Math::atan2),
          new Binary("hypot(%s, %s)", (a, b) -> Math.sqrt(a * a + b * b)),
          new Binary(
              "mod(%s, %s)",
              (a, b) -> a % b == 0 ? 0 : Math.signum(a) == Math.signum(b) ? a % b : a % b + b));

  private final Random random = new Random(1);

  @Test
  void pointsBatchesAndBoundsAgreeWithPlainJava() {
    for (String set : InstructionSets.supported()) {
      ProcessBuilder job = Ranks.command(1, RandomFormulaTest.class, "compareInChild", set);
      job.environment().put("TWOSCALE_SIMD", set);
      Child.run(job).expect(0);
    }
  }

  static void compareInChild(String[] set) {
    assertEquals(set[0], Kernels.instructionSet());
    new RandomFormulaTest().compare();
  }

  @Test
  void joinedConditionsHoldWhereEitherDoesAndKeepWhatIsNotFinite() {
    int joins = 0;
    for (int trial = 0; trial < 1000; trial++) {
      Sample first = sample(3);
      Sample second = sample(3);
      Field either = FormulaTest.bind(first.text()).or(FormulaTest.bind(second.text()));
      for (int k = 0; either != null && k < 10; k++, joins++) {
        double[] at = coordinates(3);
        double a = first.plain().at(at[0], at[1], at[2]);
        double b = second.plain().at(at[0], at[1], at[2]);
        double found = either.at(at[0], at[1], at[2]);
        assertEquals(a != 0 || b != 0, found != 0);
        assertEquals(Double.isFinite(a) && Double.isFinite(b), Double.isFinite(found));
      }
    }
    assertThat(joins).isGreaterThan(2000);
  }

  private void compare() {
    Map<Extent, Integer> seen = new EnumMap<>(Extent.class);
    for (int trial = 0; trial < Integer.getInteger("trials", 6000); trial++) {
      Sample sample = sample(1 + random.nextInt(5));
      Field field = FormulaTest.bind(sample.text());
      int count = new int[] {1, 15, 16, 40, 40, 523}[random.nextInt(6)];
      double[][] points = {coordinates(count), coordinates(count), coordinates(count)};
      double[] values = new double[count];
      field.evaluate(points[0], points[1], points[2], count, values);
      Extent extent =
          field.extentIn(
              Arrays.stream(points)
                  .mapToDouble(axis -> Arrays.stream(axis).min().orElseThrow())
                  .toArray(),
              Arrays.stream(points)
                  .mapToDouble(axis -> Arrays.stream(axis).max().orElseThrow())
                  .toArray());
      seen.merge(extent, 1, Integer::sum);
      for (int i = 0; i < count; i++) {
        double expected = sample.plain().at(points[0][i], points[1][i], points[2][i]);
        assertEquals(expected, field.at(points[0][i], points[1][i], points[2][i]), sample.text());
        assertEquals(expected, values[i], sample.text());
        assertEquals(
            false, extent == (expected == 0 ? Extent.EVERYWHERE : Extent.NOWHERE), sample.text());
      }
    }
    assertThat(seen.get(Extent.NOWHERE)).isGreaterThan(500);
    assertThat(seen.get(Extent.EVERYWHERE)).isGreaterThan(seen.get(Extent.UNDECIDED));
  }

  @Test
  void threadsDoNotDisturbOneAnother() {
    Field field = FormulaTest.bind("x*(y > 0) + 2*x*(y <= 0)");
    IntStream.range(0, 2000)
        .parallel()
        .forEach(
            task -> {
              double[] x = new double[100];
              Arrays.fill(x, task);
              double[] y = IntStream.range(0, 100).mapToDouble(i -> i % 2).toArray();
              double[] values = new double[100];
              field.evaluate(x, y, y, 100, values);
              assertEquals(150.0 * task, Arrays.stream(values).sum());
            });
  }

  @Test
  void mutatedTextIsReadOrRefusedCleanly() {
    String alphabet = "()+-*/^,.<>=!&| 019exyzif\u00e9\ud83d\0";
    int refused = 0;
    for (int trial = 0; trial < 5000; trial++) {
      StringBuilder text = new StringBuilder(sample(3).text());
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(3),
          random.nextBoolean() ? "" : "" + alphabet.charAt(random.nextInt(alphabet.length())));
      try {
        FormulaTest.bind(text.toString()).at(1, 2, 3);
      } catch (InputException e) {
        assertThat(e.getMessage()).contains("column");
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 4900);
  }

  /** Points in an interval of any width, often with round ends, where the edge cases are. */
  private double[] coordinates(int count) {
    double width = new double[] {0, 1e-3, 0.25, 1, 8}[random.nextInt(5)];
    double start = random.nextBoolean() ? random.nextInt(5) - 2 : 4 * random.nextDouble() - 2;
    double[] values = new double[count];
    Arrays.setAll(
        values, i -> start + width * (i % 2 == 0 ? random.nextDouble() : random.nextInt(9) / 8.0));
    return values;
  }

  private Sample sample(int depth) {
    if (depth == 0 || random.nextInt(8) == 0) {
      double constant = CONSTANTS[random.nextInt(CONSTANTS.length)];
      return switch (random.nextInt(5)) {
        case 0 -> new Sample("x", (x, y, z) -> x);
        case 1 -> new Sample("y", (x, y, z) -> y);
        case 2 -> new Sample("z", (x, y, z) -> z);
        default -> new Sample("(" + constant + ")", (x, y, z) -> constant);
      };
    }
    Sample a = sample(depth - 1);
    if (random.nextInt(4) == 0) {
      Unary unary = UNARY.get(random.nextInt(UNARY.size()));
      return new Sample(
          unary.format().formatted(a.text()),
          (x, y, z) -> unary.plain().applyAsDouble(a.plain().at(x, y, z)));
    }
    Sample b = sample(depth - 1);
    if (random.nextInt(12) == 0) {
      Sample c = sample(depth - 1);
      return new Sample(
          "if(%s, %s, %s)".formatted(a.text(), b.text(), c.text()),
          (x, y, z) -> (a.plain().at(x, y, z) != 0 ? b : c).plain().at(x, y, z));
    }
    Binary binary = BINARY.get(random.nextInt(random.nextBoolean() ? 4 : BINARY.size()));
    return new Sample(
        binary.format().formatted(a.text(), b.text()),
        (x, y, z) -> binary.plain().applyAsDouble(a.plain().at(x, y, z), b.plain().at(x, y, z)));
  }
}
