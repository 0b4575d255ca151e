package dev.ogive.cli.inspect;

import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Named findings in order. The text, the JSON and the HTML page are all made from these. */
public final class Facts {
  private final List<Fact> facts = new ArrayList<>();

  /**
   * One finding.
   *
   * @param name for scripts
   * @param label for people; null to show it only to scripts
   * @param value a number, a string, more {@link Facts}, or a {@link Listing}
   */
  public record Fact(String name, @Nullable String label, Object value, String text) {}

  /** Rows that all have the same facts. */
  public record Listing(List<Facts> rows) {
    /** The labels, and then the text of each row. */
    public List<List<String>> cells() {
      List<List<String>> cells = new ArrayList<>();
      cells.add(rows.get(0).shown().stream().map(fact -> String.valueOf(fact.label())).toList());
      rows.forEach(row -> cells.add(row.shown().stream().map(Fact::text).toList()));
      return cells;
    }
  }

  public List<Fact> all() {
    return List.copyOf(facts);
  }

  /** The facts for people. An empty listing is left out. */
  public List<Fact> shown() {
    return facts.stream()
        .filter(fact -> fact.label() != null)
        .filter(fact -> !(fact.value() instanceof Listing listing && listing.rows().isEmpty()))
        .toList();
  }

  Facts add(String name, @Nullable String label, Object value, String text) {
    facts.add(new Fact(name, label, value, Escapes.message(text).replace("\n", "\\x0A")));
    return this;
  }

  Facts text(String name, @Nullable String label, String text) {
    return add(name, label, text, text);
  }

  Facts count(String name, @Nullable String label, long count) {
    return add(name, label, count, Units.count(count));
  }

  Facts bytes(String name, @Nullable String label, long bytes) {
    return add(name, label, bytes, Units.bytes(bytes));
  }

  Facts decimal(String name, @Nullable String label, double number) {
    return add(name, label, number, Units.decimal(number, 2));
  }

  Facts share(String name, @Nullable String label, double share) {
    return add(name, label, share, Units.percent(share));
  }

  Facts key(String name, @Nullable String label, byte[] key) {
    return add(name, label, Escapes.hex(key), Escapes.show(key));
  }

  Facts group(String name, @Nullable String label, Facts group) {
    return add(name, label, group, "");
  }

  Facts listing(String name, @Nullable String label, List<Facts> rows) {
    return add(name, label, new Listing(List.copyOf(rows)), "");
  }
}
