package twoscale.input.formula;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.model.Field;

/** Named formulas, which may use one another and may change between one binding and the next. */
public final class Parameters {
  /** The most terms in all bindings together; it bounds the time that a case takes to read. */
  public static final long MAX_WORK = 20_000_000;

  /** The name of a voxel's value, in a case that has an image. */
  public static final String VOXEL = "value";

  private final Map<String, Formula> definitions = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>();
  private long work;
  private @Nullable Field voxels;

  /** Lets formulas read an image, by the name {@link #VOXEL}. */
  public void setVoxels(Field image) {
    voxels = image;
  }

  @Nullable Field voxels() {
    return voxels;
  }

  /** Defines a parameter, or changes it. Fields that were bound earlier stay as they are. */
  public void set(String name, Formula value) {
    definitions.put(name, value);
  }

  /**
   * The field that a formula gives with the present values. Two fields are equal if they do the
   * same arithmetic on the same numbers.
   */
  public Field bind(Formula formula) {
    return new Binder(this).bind(formula);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(definitions.keySet());
  }

  /** Whether any formula that was bound so far refers to this name. */
  public boolean isUsed(String name) {
    return used.contains(name);
  }

  /** The values of the parameters that do not depend on position. It checks all of them. */
  public Map<String, Double> constants() {
    Map<String, Double> values = new LinkedHashMap<>();
    for (Map.Entry<String, Formula> entry : definitions.entrySet()) {
      Field field = bind(entry.getValue());
      if (field.isConstant()) {
        values.put(entry.getKey(), field.at(0, 0, 0));
      }
    }
    return Collections.unmodifiableMap(values);
  }

  @Nullable Formula use(String name) {
    used.add(name);
    return definitions.get(name);
  }

  void account(Formula formula) {
    work += formula.terms().size();
    if (work > MAX_WORK) {
      throw new InputException(
          formula.place()
              + ": the formulas of all steps are too long together; the limit is "
              + MAX_WORK
              + " terms");
    }
  }
}
