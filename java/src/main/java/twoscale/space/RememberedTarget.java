package twoscale.space;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.mesh.Target;
import twoscale.parallel.KeyIndex;

/**
 * Keeps a target's answers, since the zone is counted first and refined afterwards, and both ask
 * about the same cells. Only one thread at a time may ask about one coarse cell.
 */
final class RememberedTarget implements Target {
  private final Target target;

  /** For each coarse cell that is touched, the answers by a hash of the question. */
  private final @Nullable KeyIndex[] answers;

  RememberedTarget(Target target, int coarseCells) {
    this.target = target;
    answers = new KeyIndex[coarseCells];
  }

  @Override
  public boolean touches(int coarseCell, double[] corners, int supports, int splitsLeft) {
    KeyIndex known = answers[coarseCell];
    long question = (long) supports << 8 | splitsLeft;
    for (double coordinate : corners) {
      question = KeyIndex.mix(question + 1) + Double.doubleToRawLongBits(coordinate);
    }
    question = KeyIndex.mix(question) >>> 1;
    int answer = known == null ? -1 : known.get(question);
    if (answer < 0) {
      answer = target.touches(coarseCell, corners, supports, splitsLeft) ? 1 : 0;
      if (known == null && answer == 1) {
        known = new KeyIndex();
        answers[coarseCell] = known;
      }
      if (known != null) {
        known.put(question, answer);
      }
    }
    return answer == 1;
  }

  @Override
  public void forget() {
    Arrays.fill(answers, null);
  }
}
