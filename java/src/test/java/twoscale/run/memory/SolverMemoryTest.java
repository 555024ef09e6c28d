package twoscale.run.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import twoscale.model.Method;
import twoscale.model.SolverOptions;
import twoscale.run.memory.SolverMemory.Size;

class SolverMemoryTest {
  /** An estimate that is not a number would admit any case. */
  @Test
  void isFiniteAndGrowsFromOneCellToThePapersLargestCase() {
    for (Method method : Method.values()) {
      if (method == Method.AUTO) {
        continue;
      }
      for (int ranks : new int[] {1, 2, 2048}) {
        double last = 0;
        for (Size size :
            new Size[] {
              new Size(4, 1, 4, 0, 4, 1, 0, 0, () -> 0),
              new Size(150, 410, 272, 100, 9e3, 1, 0, 0, () -> 0),
              new Size(150, 410, 272, 410, 3e5, 1, 0, 0, () -> 0),
              new Size(4e5, 2.4e6, 7e4, 2.4e6, 2.1e8, 1, 0, 0, () -> 0)
            }) {
          SolverMemory memory = SolverMemory.of(SolverOptions.of(method), size, ranks);
          double bytes = memory.heapBytes() + memory.nativeBytes();
          assertThat(bytes).as("%s on %d: %s", method, ranks, size).isFinite().isGreaterThan(last);
          last = bytes;
        }
      }
    }
  }
}
