package twoscale.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThreadsTest {
  @Test
  void everyIndexIsVisitedOnceEvenInNestedLoops() {
    try (Threads threads = new Threads(3)) {
      for (int size : new int[] {0, 1, 255, 257, 10_001}) {
        AtomicIntegerArray visits = new AtomicIntegerArray(size);
        threads.forRanges(
            size, (from, to) -> threads.forEach(to - from, i -> visits.incrementAndGet(from + i)));
        for (int i = 0; i < size; i++) {
          assertThat(visits.get(i)).isEqualTo(1);
        }
        assertThat(threads.sum(size, (from, to) -> to - from)).isEqualTo(size);
        assertThat(
                threads.list(
                    size, (from, to, list) -> IntStream.range(from, to).forEach(list::add)))
            .isEqualTo(IntStream.range(0, size).toArray());
      }
    }
  }

  @Test
  void theLowestFailureReachesTheCallerAndThePoolLivesOn() {
    try (Threads threads = new Threads(3)) {
      assertThatThrownBy(
              () ->
                  threads.forEach(
                      1000,
                      i -> {
                        if (i >= 17) {
                          throw new IllegalStateException("task " + i);
                        }
                      }))
          .hasMessage("task 17");
      assertThat(threads.sum(5000, (from, to) -> to - from)).isEqualTo(5000);
    }
  }
}
