package dev.ogive.cli.inspect;

import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Escapes;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.Locale;

/** Lays out the steps of a look-up, under a heading for each place that it visits. */
record Steps(Terminal terminal) {
  void heading(String text) {
    terminal.println("\n" + text);
  }

  void printDeletion(RangeTombstone range) {
    String keys = Escapes.show(range.from()) + " up to " + Escapes.show(range.to());
    print("deletion", keys + ", at sequence " + range.sequence());
  }

  void print(String label, String text) {
    terminal.println(String.format(Locale.ROOT, "  %-10s %s", label, text));
  }
}
