package twoscale.output.report;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * A piece of a page under construction. Anything from the user's files goes through {@link #text}.
 */
final class Html {
  private static final int LONGEST_TEXT = 400;

  private final StringBuilder markup = new StringBuilder();

  /** Appends our own markup. */
  Html raw(String trusted) {
    markup.append(trusted);
    return this;
  }

  /** Appends text that can never become markup, in an element or in a quoted attribute. */
  Html text(String text) {
    int length = Math.min(text.length(), LONGEST_TEXT);
    for (int k = 0; k < length; k++) {
      char c = text.charAt(k);
      switch (c) {
        case '<' -> markup.append("&lt;");
        case '>' -> markup.append("&gt;");
        case '&' -> markup.append("&amp;");
        case '"' -> markup.append("&quot;");
        case '\'' -> markup.append("&#39;");
        default -> markup.append(Character.isISOControl(c) ? ' ' : c);
      }
    }
    return length < text.length() ? raw("…") : this;
  }

  Html element(String tag, String text) {
    return raw("<" + tag + ">").text(text).raw("</" + tag + ">");
  }

  /** Opens a table with these column titles. */
  Html table(String... titles) {
    raw("<div class=\"scroll\"><table><tr>");
    for (String title : titles) {
      element("th", title);
    }
    return raw("</tr>\n");
  }

  /** Appends a row of a name and then the numbers of each array. */
  Html row(String name, double[]... values) {
    raw("<tr>").element("td", name);
    for (double[] numbers : values) {
      for (double value : numbers) {
        element("td", number(value, 5));
      }
    }
    return raw("</tr>\n");
  }

  Html row(String name, String value) {
    return texts(name, value);
  }

  /** Appends a row of texts. */
  Html texts(String... cells) {
    raw("<tr>");
    for (String cell : cells) {
      element("td", cell);
    }
    return raw("</tr>\n");
  }

  static String place(double x, double y, double z) {
    return "(" + number(x, 5) + ", " + number(y, 5) + ", " + number(z, 5) + ")";
  }

  Html endTable() {
    return raw("</table></div>\n");
  }

  /** A number to so many significant digits, with an exponent only if it is large or small. */
  static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "not finite";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -3 && exponent < 5
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** A count with its thousands set apart. */
  static String count(long value) {
    StringBuilder digits = new StringBuilder(Long.toString(value));
    for (int at = digits.length() - 3; at > 0; at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  @Override
  public String toString() {
    return markup.toString();
  }
}
