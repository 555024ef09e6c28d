package twoscale.input.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import twoscale.InputException;
import twoscale.input.text.Wording;
import twoscale.parallel.IntList;

/** Turns the text of a formula into postfix terms, by recursive descent of bounded depth. */
final class Parser {
  private static final List<String> FUNCTIONS =
      List.of(
          "if", "abs", "sqrt", "exp", "log", "sin", "cos", "tan", "atan2", "min", "max", "floor",
          "mod", "hypot");

  private static final String BARE_PAIR = "\\s*[-+]?\\d+,\\d+([eE][-+]?\\d+)?\\s*";

  private final String text;
  private final String place;
  private final List<Term> terms = new ArrayList<>();
  private int position;
  private int depth;
  private int decimalComma = -1;

  Parser(String text, String place) {
    this.text = text;
    this.place = place;
  }

  static boolean startsName(char c) {
    return c == '_' || Character.isLetter(c);
  }

  static boolean continuesName(char c) {
    return startsName(c) || isDigit(c);
  }

  List<Term> parse() {
    disjunction();
    if (!atEnd()) {
      throw unexpected("an operator");
    }
    return terms;
  }

  private void disjunction() {
    conjunction();
    while (take("||")) {
      conjunction();
      emit(Operation.OR);
    }
  }

  private void conjunction() {
    equality();
    while (take("&&")) {
      equality();
      emit(Operation.AND);
    }
  }

  private void equality() {
    comparison();
    Operation operation = take("==") ? Operation.EQUAL : take("!=") ? Operation.UNEQUAL : null;
    if (operation != null) {
      comparison();
      emit(operation);
      refuseChain(sees("==") || sees("!="));
    }
  }

  private void comparison() {
    sum();
    if (sees("<") || sees(">")) {
      Operation operation;
      if (text.charAt(position++) == '<') {
        operation = takeAdjacent('=') ? Operation.AT_MOST : Operation.LESS;
      } else {
        operation = takeAdjacent('=') ? Operation.AT_LEAST : Operation.GREATER;
      }
      sum();
      emit(operation);
      refuseChain(sees("<") || sees(">"));
    }
  }

  /** Read as C reads it, 0 < x < 1 would be true or false for the wrong reason. */
  private void refuseChain(boolean chained) {
    if (chained) {
      throw error(position, "comparisons cannot be chained; join them, as in 0 < x && x < 1");
    }
  }

  private void sum() {
    product();
    while (sees("+") || sees("-")) {
      boolean subtract = text.charAt(position++) == '-';
      product();
      if (subtract) {
        emit(Operation.NEGATE);
      }
      emit(Operation.ADD);
    }
  }

  private void product() {
    signed();
    while (sees("*") || sees("/")) {
      if (sees("**")) {
        throw error(position, "write a power with ^, not **");
      }
      Operation operation = text.charAt(position++) == '*' ? Operation.MULTIPLY : Operation.DIVIDE;
      signed();
      emit(operation);
    }
  }

  /** Every recursion passes through here, so this is where depth is counted. */
  private void signed() {
    if (depth++ > Formula.MAX_DEPTH) {
      throw error(position, "nested too deeply; the limit is " + Formula.MAX_DEPTH + " levels");
    }
    if (take("-")) {
      signed();
      emit(Operation.NEGATE);
    } else if (take("+")) {
      signed();
    } else if (take("!")) {
      signed();
      emit(Operation.NOT);
    } else {
      operand();
      if (take("^")) {
        signed();
        emit(Operation.POWER);
      }
    }
    depth--;
  }

  private void operand() {
    if (take("(")) {
      disjunction();
      close("an operator or ')'");
    } else if (!atEnd() && (isDigit(peek(0)) || (peek(0) == '.' && isDigit(peek(1))))) {
      number();
    } else if (!atEnd() && startsName(peek(0))) {
      name();
    } else {
      throw unexpected("a number, a name or '('");
    }
  }

  private void number() {
    int start = position;
    skipDigits();
    if (takeAdjacent('.')) {
      skipDigits();
    }
    int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if ((peek(0) == 'e' || peek(0) == 'E') && isDigit(peek(1 + sign))) {
      position += 1 + sign;
      skipDigits();
    }
    double value = Double.parseDouble(text.substring(start, position));
    if (Double.isInfinite(value)) {
      throw error(start, "the number is too large for double precision");
    }
    terms.add(new Term.Literal(value));
  }

  private void name() {
    int start = position;
    while (continuesName(peek(0))) {
      position++;
    }
    String name = text.substring(start, position);
    if (take("(")) {
      call(name, start);
      return;
    }
    switch (name) {
      case "x" -> emit(Operation.X);
      case "y" -> emit(Operation.Y);
      case "z" -> emit(Operation.Z);
      case "pi" -> terms.add(new Term.Literal(Math.PI));
      case "true" -> terms.add(new Term.Literal(1));
      case "false" -> terms.add(new Term.Literal(0));
      default -> terms.add(new Term.Name(name, start));
    }
  }

  private void call(String name, int start) {
    if (!FUNCTIONS.contains(name)) {
      throw error(
          start,
          "unknown function "
              + Wording.quote(name)
              + Wording.choices(name, FUNCTIONS, "functions"));
    }
    Operation operation = Operation.valueOf(name.toUpperCase(Locale.ROOT));
    boolean folds =
        operation == Operation.MIN || operation == Operation.MAX || operation == Operation.HYPOT;
    int count = 0;
    IntList bounds = new IntList();
    if (!sees(")")) {
      do {
        bounds.add(position);
        disjunction();
        if (++count > 1 && folds) {
          emit(operation);
        }
      } while (take(","));
    }
    close("an operator, ',' or ')'");
    if (folds && count > 2 && decimalComma < 0) {
      bounds.add(position);
      decimalComma = findDecimalComma(bounds.toArray());
    }
    int arity = operation.arity();
    if (folds ? count < arity : count != arity) {
      String wanted =
          arity + (folds ? " or more arguments" : arity == 1 ? " argument" : " arguments");
      throw error(start, name + " takes " + wanted + ", not " + count);
    }
    if (!folds) {
      emit(operation);
    }
  }

  /**
   * Only a function that takes any number of arguments lets a decimal comma pass. One between two
   * digits is suspect if other commas of the call have a blank after them, or if it stands between
   * two bare numbers, which one number could replace.
   *
   * @param starts where each argument starts, and then the position after the closing bracket
   */
  private int findDecimalComma(int[] starts) {
    boolean spaced = false;
    for (int k = 1; k < starts.length - 1; k++) {
      spaced |= Character.isWhitespace(text.charAt(starts[k]));
    }
    for (int k = 1; k < starts.length - 1; k++) {
      int comma = starts[k] - 1;
      if (isDigit(text.charAt(comma - 1)) && isDigit(text.charAt(comma + 1))) {
        int first = comma - 1;
        while (isDigit(text.charAt(first - 1))) {
          first--;
        }
        boolean whole = text.charAt(first - 1) != '.' && !startsName(text.charAt(first - 1));
        if (whole
            && (spaced || text.substring(starts[k - 1], starts[k + 1] - 1).matches(BARE_PAIR))) {
          return comma;
        }
      }
    }
    return -1;
  }

  /** After parsing, the first comma that looks like a decimal one, or -1. */
  int decimalComma() {
    return decimalComma;
  }

  private void close(String expected) {
    if (!take(")")) {
      throw unexpected(expected);
    }
  }

  private InputException unexpected(String expected) {
    if (atEnd()) {
      return error(position, "expected " + expected + ", but the formula ends");
    }
    int found = text.codePointAt(position);
    String hint =
        switch (found) {
          case '=' -> "; compare with ==, <= or >=";
          case '&', '|' -> "; join conditions with && or ||";
          case '%' -> "; write a remainder as mod(a, b)";
          case '?' -> "; write a choice as if(condition, a, b)";
          case ',' -> isDigit(peek(1)) ? "; write decimals with a point" : "";
          default ->
              found > 126
                  ? String.format(Locale.ROOT, " (U+%04X); operators are ASCII", found)
                  : "";
        };
    return error(
        position,
        "expected " + expected + ", but found " + Wording.quote(Character.toString(found)) + hint);
  }

  private InputException error(int offset, String cause) {
    return Formula.error(text, place, offset, cause);
  }

  private void emit(Operation operation) {
    terms.add(new Term.Apply(operation));
  }

  /** Skips blanks, the no-break spaces of pasted text included. */
  private boolean atEnd() {
    while (Character.isWhitespace(peek(0)) || Character.isSpaceChar(peek(0))) {
      position++;
    }
    return position == text.length();
  }

  private boolean sees(String symbol) {
    return !atEnd() && text.startsWith(symbol, position);
  }

  private boolean take(String symbol) {
    boolean seen = sees(symbol);
    position += seen ? symbol.length() : 0;
    return seen;
  }

  private boolean takeAdjacent(char symbol) {
    boolean seen = peek(0) == symbol;
    position += seen ? 1 : 0;
    return seen;
  }

  private char peek(int ahead) {
    return position + ahead < text.length() ? text.charAt(position + ahead) : '\0';
  }

  private void skipDigits() {
    while (isDigit(peek(0))) {
      position++;
    }
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
