package twoscale.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** An immutable list whose items have names. Giving a name again replaces its item in place. */
record NamedList<T>(List<String> names, List<T> items) {
  /** Items that know their own names. */
  static <T> NamedList<T> by(Function<T, String> name, List<T> items) {
    return new NamedList<>(items.stream().map(name).toList(), items);
  }

  /** Items named by position, as {@code loads[0]}. */
  static <T> NamedList<T> byPosition(String list, List<T> items) {
    return new NamedList<>(
        IntStream.range(0, items.size()).mapToObj(i -> list + "[" + i + "]").toList(), items);
  }

  NamedList<T> with(String name, T item) {
    List<String> newNames = new ArrayList<>(names);
    List<T> newItems = new ArrayList<>(items);
    int place = names.indexOf(name);
    if (place < 0) {
      newNames.add(name);
      newItems.add(item);
    } else {
      newItems.set(place, item);
    }
    return new NamedList<>(newNames, newItems);
  }

  NamedList<T> without(String name) {
    List<String> newNames = new ArrayList<>(names);
    List<T> newItems = new ArrayList<>(items);
    int place = names.indexOf(name);
    if (place >= 0) {
      newNames.remove(place);
      newItems.remove(place);
    }
    return new NamedList<>(newNames, newItems);
  }
}
