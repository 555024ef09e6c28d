package twoscale.run.state;

import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;
import twoscale.model.Field;
import twoscale.model.Law;

/**
 * A hash of a part of the model that is the same in every process. It walks the components of
 * records, so whatever the model gains is covered without a change here. A component that is null,
 * empty or false counts as absent, so a new optional one leaves saved fingerprints valid. Where the
 * user wrote a thing never counts.
 */
public final class Fingerprint {
  private static final String PLACE = "place";

  private final boolean withLabels;
  private final Map<Class<?>, RecordComponent[]> components = new HashMap<>();

  /** Steps share the formulas that they do not change, and those may be long. */
  private final IdentityHashMap<Field, Long> fields = new IdentityHashMap<>();

  /**
   * Creates a hasher.
   *
   * @param withLabels whether the names that the user gave to supports and probes count
   */
  public Fingerprint(boolean withLabels) {
    this.withLabels = withLabels;
  }

  /** What regions and cells take from a mesh, besides the vertices and cells themselves. */
  public long ofGroupsAndCurvature(Mesh mesh) {
    long hash = 0;
    for (int cell = 0; mesh.isCurved() && cell < mesh.cellCount(); cell++) {
      for (int i = 0; i < 18; i++) {
        hash = join(hash, of(mesh.midside(cell, i / 3, i % 3)));
      }
    }
    for (Group group : mesh.groups()) {
      long label = join(join(of(group.name()), group.number()), group.dimension());
      long[] members = {0};
      group.forEachMember(member -> members[0] = join(members[0], member));
      hash = join(join(join(hash, label), of(group.isNodeSet())), members[0]);
      hash = join(hash, of(group.middles()));
      hash = group.gaps().length == 0 ? hash : join(hash, of(group.gaps()));
    }
    return hash;
  }

  /** The hash of a record without some of its own components. */
  public long without(Record record, Set<String> omitted) {
    return of(record.getClass().getSimpleName()) + ofComponents(record, omitted);
  }

  private long ofComponents(Record record, Set<String> omitted) {
    RecordComponent[] parts =
        components.computeIfAbsent(record.getClass(), Class::getRecordComponents);
    boolean placed = false;
    for (RecordComponent part : parts) {
      placed |= part.getName().equals(PLACE);
    }
    long hash = 0;
    for (RecordComponent part : parts) {
      String name = part.getName();
      boolean isLabel = placed && name.equals("name");
      if (!name.equals(PLACE) && !omitted.contains(name) && (withLabels || !isLabel)) {
        hash += ofComponent(name, read(record, part));
      }
    }
    return hash;
  }

  /** In saved states, the constants of an isotropic law count as its material's own. */
  private long ofComponent(String name, @Nullable Object component) {
    if (component instanceof Law.Isotropic law) {
      return ofComponents(law, Set.of());
    }
    long value = of(component);
    return value == 0 ? 0 : join(of(name), value);
  }

  /** The hash of two things in this order. */
  public static long join(long first, long second) {
    return StateFormat.mix(StateFormat.mix(first + 1) + second);
  }

  /** Zero stands for absence. */
  private long of(@Nullable Object value) {
    if (value == null) {
      return 0;
    } else if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    } else if (value instanceof Number number) {
      return of(number.doubleValue());
    } else if (value instanceof Record record) {
      return without(record, Set.of());
    } else if (value instanceof Field field) {
      return fields.computeIfAbsent(field, Field::fingerprint);
    } else if (value instanceof Optional<?> optional) {
      return of(optional.orElse(null));
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream().mapToLong(e -> join(of(e.getKey()), of(e.getValue()))).sum();
    } else if (value instanceof Set<?> set) {
      return set.stream().mapToLong(this::of).sum();
    }
    return ofSequence(value instanceof Collection<?> items ? items.toArray() : value);
  }

  private long ofSequence(Object value) {
    long hash = 0;
    if (value instanceof int[] numbers) {
      for (int number : numbers) {
        hash = join(hash, number);
      }
    } else if (value instanceof double[] numbers) {
      for (double number : numbers) {
        hash = join(hash, of(number));
      }
    } else if (value.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(value); i++) {
        hash = join(hash, of(Array.get(value, i)));
      }
    } else {
      // Strings and enums. The text of anything else at worst differs where the things do not.
      String text = value.toString();
      for (int i = 0; i < text.length(); i++) {
        hash = join(hash, text.charAt(i));
      }
    }
    return hash;
  }

  private static long of(double number) {
    return join(0, Double.doubleToLongBits(number + 0.0));
  }

  private static @Nullable Object read(Record record, RecordComponent part) {
    try {
      part.getAccessor().setAccessible(true);
      return part.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot read " + part, e);
    }
  }
}
