package twoscale.model;

import java.util.Locale;

/** The solution methods. */
public enum Method {
  AUTO,
  TS,
  TSI,
  TSDD,
  FR,
  BLR,
  DD;

  /** The name in case files and on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
