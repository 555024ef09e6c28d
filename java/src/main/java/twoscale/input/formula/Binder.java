package twoscale.input.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import twoscale.InputException;
import twoscale.input.text.Wording;
import twoscale.model.Field;

/** Puts the parameters into a formula. Each is worked out once, however often it is used. */
final class Binder {
  private final Parameters parameters;
  private final ProgramBuilder builder = new ProgramBuilder();
  private final Map<String, Integer> bound = new HashMap<>();
  private final Map<String, String> texts = new LinkedHashMap<>();
  private final List<String> open = new ArrayList<>();

  Binder(Parameters parameters) {
    this.parameters = parameters;
  }

  Field bind(Formula formula) {
    int result = add(formula);
    return builder.field(result, new Field.Written(formula.text(), texts), parameters.voxels());
  }

  private int add(Formula formula) {
    parameters.account(formula);
    Deque<Integer> stack = new ArrayDeque<>();
    int[] operands = new int[3];
    for (Term term : formula.terms()) {
      if (term instanceof Term.Literal literal) {
        stack.push(builder.constant(literal.value()));
      } else if (term instanceof Term.Name name) {
        stack.push(parameter(formula, name));
      } else {
        Operation operation = ((Term.Apply) term).operation();
        for (int k = 2; k >= 0; k--) {
          operands[k] = k < operation.arity() ? stack.pop() : 0;
        }
        stack.push(builder.apply(operation, operands[0], operands[1], operands[2]));
      }
      if (builder.size() > Formula.MAX_OPERATIONS) {
        throw new InputException(
            formula.place()
                + ": the formula is too long; the limit is "
                + Formula.MAX_OPERATIONS
                + " operations");
      }
    }
    return stack.pop();
  }

  private int parameter(Formula user, Term.Name use) {
    String name = use.name();
    Integer known = bound.get(name);
    if (known != null) {
      return known;
    }
    if (name.equals(Parameters.VOXEL) && parameters.voxels() != null) {
      return builder.apply(Operation.VOXEL, 0, 0, 0);
    }
    Formula definition = parameters.use(name);
    if (definition == null) {
      throw user.error(use.offset(), unknown(name));
    }
    if (open.contains(name)) {
      String cycle = String.join(" -> ", open.subList(open.indexOf(name), open.size()));
      throw user.error(use.offset(), "a parameter depends on itself: " + cycle + " -> " + name);
    }
    if (open.size() == Formula.MAX_DEPTH) {
      throw user.error(
          use.offset(),
          "parameters are nested too deeply; the limit is " + Formula.MAX_DEPTH + " levels");
    }
    open.add(name);
    texts.put(name, definition.text());
    int result = add(definition);
    open.remove(open.size() - 1);
    bound.put(name, result);
    return result;
  }

  private String unknown(String name) {
    List<String> names = new ArrayList<>(parameters.names());
    names.addAll(Formula.RESERVED);
    if (parameters.voxels() != null) {
      names.add(Parameters.VOXEL);
    }
    return "unknown name " + Wording.quote(name) + Wording.choices(name, names, "names");
  }
}
