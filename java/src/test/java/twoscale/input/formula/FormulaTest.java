package twoscale.input.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import twoscale.InputException;
import twoscale.model.Field;
import twoscale.model.Field.Extent;

class FormulaTest {
  /** Binds a formula, given the names and texts of its parameters in turn. */
  static Field bind(String text, String... definitions) {
    Parameters parameters = new Parameters();
    for (int i = 0; i < definitions.length; i += 2) {
      parameters.set(definitions[i], Formula.parse(definitions[i + 1], definitions[i]));
    }
    return parameters.bind(Formula.parse(text, "here"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1/2; 0.5
          -x^2; -4
          (-x)^2; 4
          2^3^2; 512
          x^-1; 0.5
          -2^-x; -0.25
          x - y - z; -6
          60/y/z; 4
          x + y*z; 17
          1.5e1 + .5 + 2. + 1E-1; 17.6
          x < y; 1
          x >= y; 0
          x <= 2 && y > 2; 1
          x == 2 || false && y == 0; 1
          x != 2; 0
          !x; 0
          !(x > y) + true; 2
          x < y == y < z; 1
          if(x > y, 1/0, z); 5
          abs(x - z) + sqrt(8*x); 7
          exp(log(z)); 5
          sin(pi/x) + cos(pi*x) + tan(pi/4); 3
          atan2(x, -x)/pi; 0.75
          min(z, x, y) + max(x, z); 7
          floor(-z/x); -3
          mod(z, y); 2
          mod(-z, y); 1
          mod(z, -y); -1
          hypot(y, 4); 5
          hypot(x, y, 6); 7
          """)
  void hasTheDocumentedMeaning(String text, double expected) {
    assertThat(bind(text).at(2, 3, 5)).isCloseTo(expected, within(1e-14));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      textBlock =
          """
          ~~ # column 1: expected a number, a name or '(', but the formula ends
          2*(x+1 # column 7: expected an operator or ')'
          x + * 2 # column 5: expected a number
          2 x # column 3: expected an operator, but found "x"
          x) # column 2
          1 + sqr(x) # column 5: unknown function "sqr"; did you mean "sqrt"?
          2*yung # column 3: unknown name "yung"; did you mean "young"?
          atan2(x) # atan2 takes 2 arguments, not 1
          min(x) # min takes 2 or more arguments, not 1
          0 < x < 1 # column 7: comparisons cannot be chained
          x**2 # write a power with ^
          x = 0 # compare with ==
          0,5*x # write decimals with a point
          1 \u2212 x # U+2212
          1e999 # too large
          java.lang.System.exit(1) # column 5
          """)
  void refusesWithTheColumn(String text, String message) {
    assertThatThrownBy(() -> bind(text, "young", "1"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("here: ")
        .hasMessageContaining(message);
  }

  @Test
  void foldsWhatParametersDecide() {
    assertThat(bind("if(h > 0, 2*h, x) + (false && x > 0)", "h", "3")).isEqualTo(Field.constant(6));
    assertThat(bind("x + h", "h", "3").isConstant()).isFalse();
  }

  @Test
  void equalOnlyWhenTheSameAfterBinding() {
    assertThat(bind("a*x + 1", "a", "2", "b", "5"))
        .isEqualTo(bind("a*x + 1", "a", "2", "b", "6"))
        .isEqualTo(bind("(1 + 1) * x+1"))
        .hasSameHashCodeAs(bind("2*x + 1"))
        .isNotEqualTo(bind("a*x + 1", "a", "2.0000000001"))
        .isNotEqualTo(bind("2*y + 1"));
    assertThat(bind("if(on, h*x, y)", "on", "0", "h", "1"))
        .isEqualTo(bind("if(on, h*x, y)", "on", "0", "h", "2"));
  }

  @Test
  void keepsTheWrittenOrderOfArithmetic() {
    assertThat(bind("0.1*(x - 0.7) + 0.3*(y - 1000.1) == 0").at(0.7, 1000.1, 0)).isEqualTo(1);
  }

  @Test
  void parametersMayBeFormulasInAnyOrder() {
    assertThat(bind("2*d", "d", "r - radius", "r", "hypot(x, y)", "radius", "1").at(3, 4, 0))
        .isEqualTo(8);
    assertThatThrownBy(() -> bind("a", "a", "b + 1", "b", "2*a"))
        .hasMessageContaining("a -> b -> a");
  }

  @Test
  void sharedParametersAreNotExpanded() {
    String[] definitions = new String[200];
    for (int i = 0; i < 100; i++) {
      definitions[2 * i] = "p" + i;
      definitions[2 * i + 1] = i == 0 ? "x" : "p" + (i - 1) + " + p" + (i - 1);
    }
    assertThat(bind("p99", definitions).at(1, 0, 0)).isEqualTo(Math.pow(2, 99));
  }

  @Test
  void limitsDepthAndLengthButNotLongSums() {
    assertThat(bind("(".repeat(256) + "x" + ")".repeat(256)).at(7, 0, 0)).isEqualTo(7);
    assertThat(bind("x" + "+x".repeat(50_000)).at(1, 0, 0)).isEqualTo(50_001);
    for (String opening : new String[] {"(", "-", "x^", "abs(", "!"}) {
      assertThatThrownBy(() -> bind(opening.repeat(100_000) + "x"))
          .hasMessageContaining("nested too deeply");
    }
    assertThatThrownBy(() -> bind(" ".repeat(Formula.MAX_LENGTH) + "x"))
        .hasMessageContaining("the limit is 1000000");
    String[] chain = new String[2000];
    for (int i = 0; i < 1000; i++) {
      chain[2 * i] = "p" + i;
      chain[2 * i + 1] = "p" + (i + 1);
    }
    assertThatThrownBy(() -> bind("p0", chain)).hasMessageContaining("nested too deeply");
  }

  @Test
  void boundsFindABandThatNoCornerTouches() {
    Field band = bind("abs(hypot(x, y) - 0.5) < 1e-9 && z < 2");
    assertThat(band.extentIn(new double[] {0, 0, 0}, new double[] {1, 1, 1}))
        .isEqualTo(Extent.UNDECIDED);
    assertThat(band.extentIn(new double[] {0.4, 0.4, 0}, new double[] {1, 1, 1}))
        .isEqualTo(Extent.NOWHERE);
    assertThat(band.extentIn(new double[] {0, 0, 2}, new double[] {1, 1, 3}))
        .isEqualTo(Extent.NOWHERE);
    assertThat(
            bind("sqrt(x*x + y^2) < 2").extentIn(new double[] {-1, -1, 0}, new double[] {1, 1, 1}))
        .isEqualTo(Extent.EVERYWHERE);
  }
}
