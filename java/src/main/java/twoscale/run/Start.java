package twoscale.run;

import java.nio.file.Path;
import java.util.Optional;

/**
 * What a run begins from.
 *
 * @param state a saved state, if there is one to read
 * @param resumes whether its finished steps are taken over; if not, only its displacement is
 */
public record Start(Optional<Path> state, boolean resumes) {
  /** From the first step, with no saved state. */
  public static final Start COLD = new Start(Optional.empty(), false);

  /** From the first step and a saved displacement. Anything but the mesh may have changed. */
  public static Start warm(Path state) {
    return new Start(Optional.of(state), false);
  }

  /** From where a saved run of the same case ended. */
  public static Start resuming(Path state) {
    return new Start(Optional.of(state), true);
  }
}
