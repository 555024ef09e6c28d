package twoscale.mesh;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import twoscale.Progress;
import twoscale.parallel.Communicator;
import twoscale.parallel.HostCopy;

/** Has the first rank make a mesh, of which each host then keeps one copy. */
public final class SharedMesh {
  /** Each rank makes a mesh with fewer cells sooner than it could be sent. */
  private static final int FEWEST_CELLS = 50_000;

  private static final char NOTICE = 'n';
  private static final char WARNING = 'w';

  private SharedMesh() {}

  /** Writes a {@link MeshImage}. It must not communicate. */
  public interface ImageMaker {
    void make(OutputStream image, Progress progress) throws IOException;
  }

  /** The mesh that the first rank writes. All ranks hear its news, or get its error. Collective. */
  public static Mesh of(Communicator communicator, ImageMaker maker, Progress progress) {
    return MeshImage.read(deliver(communicator, maker, progress), null);
  }

  /**
   * The mesh that any rank could make for itself. Collective.
   *
   * @param earlier the mesh that it is split or repaired from, which {@code make} may return
   * @param cells how many it will have
   */
  public static Mesh derived(
      Communicator communicator,
      @Nullable Mesh earlier,
      long cells,
      Function<Progress, Mesh> make,
      Progress progress) {
    if (communicator.size() == 1 || cells < FEWEST_CELLS) {
      return communicator.collectively(() -> make.apply(progress));
    }
    boolean[] isNew = {false};
    ImageMaker maker =
        (image, news) -> {
          Mesh made = make.apply(news);
          isNew[0] = made != earlier;
          if (isNew[0]) {
            MeshImage.write(made, image);
          }
        };
    HostCopy bytes = deliver(communicator, maker, progress);
    return communicator.any(isNew[0]) || earlier == null ? MeshImage.read(bytes, earlier) : earlier;
  }

  private static HostCopy deliver(Communicator communicator, ImageMaker maker, Progress progress) {
    List<String> news = new ArrayList<>();
    HostCopy bytes = HostCopy.of(communicator, out -> maker.make(out, keeping(news, progress)));
    for (long k = 0, count = communicator.max((long) news.size()); k < count; k++) {
      byte[] mine = communicator.rank() == 0 ? news.get((int) k).getBytes(UTF_8) : new byte[0];
      String message = new String(communicator.broadcast(mine, 0), UTF_8);
      if (message.charAt(0) == WARNING) {
        progress.warning(message.substring(1));
      } else {
        progress.notice(message.substring(1));
      }
    }
    return bytes;
  }

  private static Progress keeping(List<String> news, Progress live) {
    return new Progress() {
      @Override
      public void phase(String name) {
        live.phase(name);
      }

      @Override
      public void notice(String message) {
        news.add(NOTICE + message);
      }

      @Override
      public void warning(String message) {
        news.add(WARNING + message);
      }
    };
  }
}
