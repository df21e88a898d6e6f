package io.spillover.study.reader;

import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.SpatialLag.Exclusion;
import io.spillover.spatial.SpatialLag.Form;
import io.spillover.spatial.SpatialLag.Isolates;
import io.spillover.spatial.SpatialLag.Link;
import io.spillover.spatial.SpatialLag.Pairing;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.expression.Lag;
import io.spillover.study.expression.Quantity;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.EnumSet;
import java.util.List;

/** Reads one entry of {@code lags}. */
final class LagReader {
  private static final List<String> KEYS =
      List.of("of", "weights", "form", "link", "standardize", "exclusive", "pairing", "isolates");

  private LagReader() {}

  static Lag read(String name, Setting setting, Definitions definitions) {
    Section section = setting.section().allowOnly(KEYS);
    Form form = section.get("form").choice(EnumSet.allOf(Form.class));
    Quantity of = definitions.quantity(section.get("of"));
    checkShape(form, of, section.get("of"));
    Exclusion exclusion =
        section
            .find("exclusive")
            .map(exclusive -> exclusive.choice(EnumSet.allOf(Exclusion.class), LagReader::spelling))
            .orElse(Exclusion.NONE);
    if (exclusion != Exclusion.NONE
        && EnumSet.of(Form.MONADIC, Form.SPECIFIC_SOURCE, Form.SPECIFIC_TARGET).contains(form)) {
      section.forbid(
          "exclusive", "only the dyad and the aggregate forms can be exclusive; remove the key");
    }
    Pairing pairing = section.choice("pairing", Pairing.BOTH);
    if (pairing != Pairing.BOTH && form != Form.UNDIRECTED_DYAD) {
      section.forbid("pairing", "only the form undirected-dyad has a pairing; remove the key");
    }
    SpatialLag operator =
        new SpatialLag(
            form,
            section
                .find("link")
                .map(link -> link.choice(form.links(), LagReader::spelling))
                .orElse(form.links().get(0)),
            section.flag("standardize", true),
            exclusion,
            pairing,
            section.choice("isolates", Isolates.ZERO));
    return new Lag(name, of, definitions.weights(section.get("weights")), operator);
  }

  private static void checkShape(Form form, Quantity of, Setting setting) {
    String what = Words.quote(of.text());
    if (form == Form.MONADIC && of.shape().dyadic()) {
      throw setting.error(
          what
              + " is about dyads, but a monadic lag needs a value of units; choose a dyadic form,"
              + " such as specific-source");
    }
    if (form != Form.MONADIC && of.shape() == Shape.UNIT) {
      throw setting.error(
          what + " is about units, but this form needs a value of dyads; use form: monadic");
    }
    if (form == Form.UNDIRECTED_DYAD && of.shape() == Shape.DIRECTED) {
      throw setting.error(what + " is directed; use form: directed-dyad, or an undirected series");
    }
  }

  private static String spelling(Link link) {
    return Words.of(link).replace("_plus_", "+").replace("_times_", "*");
  }

  private static String spelling(Exclusion exclusion) {
    return switch (exclusion) {
      case NONE -> "false";
      case BOTH_UNITS -> "true";
      case SAME_ROLE -> "same-role";
    };
  }
}
