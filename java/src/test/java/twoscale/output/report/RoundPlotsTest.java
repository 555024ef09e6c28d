package twoscale.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import twoscale.run.Adaptation;

class RoundPlotsTest {
  @Test
  void placesTheRoundsOnItsAxesAndSkipsUnknownStresses() {
    Html html = new Html();
    List<Adaptation.Round> rounds =
        List.of(round(999, 1, Double.NaN), round(9_999, 0.1, 200), round(99_999, 0.02, 400));
    RoundPlots.draw(html, new Adaptation(0.05, rounds, ""));
    // Both plots run from 62 to 470 across, and from 210 up to 12: 1% to 100%, and 0 to 400.
    assertThat(html.toString())
        .contains("points=\"62,12 266,111 470,180 \"", "points=\"266,111 470,12 \"", "99,999")
        .doesNotContain("NaN");
  }

  private static Adaptation.Round round(long unknowns, double error, double stress) {
    return new Adaptation.Round(unknowns, error, OptionalDouble.empty(), 1, List.of(stress));
  }
}
