package twoscale.run.memory;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What Linux says about this process's memory and about its limits. */
public final class HostMemory {
  private final Path proc;
  private final Path cgroups;

  /** Reads from other directories than {@code /proc} and {@code /sys/fs/cgroup}. */
  HostMemory(Path proc, Path cgroups) {
    this.proc = proc;
    this.cgroups = cgroups;
  }

  public static HostMemory system() {
    return new HostMemory(Path.of("/proc"), Path.of("/sys/fs/cgroup"));
  }

  /** The most that this process has had resident, or 0 if that is not known. */
  public long peakResidentBytes() {
    return kilobytesIn("self/status", "VmHWM:", 0);
  }

  /** What this process has resident and shares with no file. */
  long privateBytes() {
    return kilobytesIn("self/status", "RssAnon:", 0);
  }

  /** What the host can still give out without swapping. */
  long availableBytes() {
    return kilobytesIn("meminfo", "MemAvailable:", Long.MAX_VALUE);
  }

  String hostName() {
    return String.join("", lines(proc.resolve("sys/kernel/hostname")));
  }

  /**
   * The tightest limit on a control group that this process is in.
   *
   * @param group the same for all processes of a host that share the limit
   */
  record GroupLimit(String group, long bytes) {}

  /** A batch system may set its limit several groups above the process, so all are tried. */
  GroupLimit groupLimit() {
    GroupLimit tightest = new GroupLimit("", Long.MAX_VALUE);
    for (String line : lines(proc.resolve("self/cgroup"))) {
      String[] parts = line.split(":", 3);
      if (parts.length < 3 || !parts[2].startsWith("/")) {
        continue;
      }
      if (parts[1].isEmpty()) {
        tightest = tighten(tightest, cgroups, parts[2], "memory.max");
      } else if (List.of(parts[1].split(",", -1)).contains("memory")) {
        tightest = tighten(tightest, cgroups.resolve("memory"), parts[2], "memory.limit_in_bytes");
      }
    }
    return tightest;
  }

  private static GroupLimit tighten(GroupLimit limit, Path root, String group, String file) {
    GroupLimit tightest = limit;
    @Nullable Path directory = root.resolve(group.substring(1)).normalize();
    for (; directory != null && directory.startsWith(root); directory = directory.getParent()) {
      long bytes = number(String.join("", lines(directory.resolve(file))), Long.MAX_VALUE);
      if (bytes <= tightest.bytes() && bytes < Long.MAX_VALUE) {
        tightest = new GroupLimit(root.relativize(directory).toString(), bytes);
      }
    }
    return tightest;
  }

  private long kilobytesIn(String file, String label, long unknown) {
    for (String line : lines(proc.resolve(file))) {
      if (line.startsWith(label)) {
        long kilobytes = number(line.substring(label.length()).replace("kB", ""), -1);
        return kilobytes < 0 ? unknown : 1024 * kilobytes;
      }
    }
    return unknown;
  }

  private static long number(String text, long unknown) {
    try {
      return Long.parseLong(text.strip());
    } catch (NumberFormatException e) {
      return unknown;
    }
  }

  /** A missing file means that there is no such limit, or that it is hidden from us. */
  private static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException e) {
      return List.of();
    }
  }
}
