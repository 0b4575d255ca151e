package dev.ogive.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Columns;
import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import dev.ogive.rocksdb.Migration;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What import and export share: progress, and the table of what both sides hold. */
abstract class MigrationCommand extends Subcommand {
  private Progress bar = done -> {};
  private String task = "";

  abstract List<Migration.FamilySummary> copy(
      Terminal terminal, Consumer<Migration.Progress> progress) throws IOException;

  @Override
  int run(Terminal terminal) throws IOException {
    List<Migration.FamilySummary> families;
    try {
      families = copy(terminal, progress -> show(terminal, progress));
    } finally {
      bar.close();
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("family", "keys", "size", "SHA-256"));
    for (Migration.FamilySummary family : families) {
      rows.add(
          List.of(
              nameOf(family.name()),
              Units.count(family.keys()),
              Units.bytes(family.bytes()),
              family.sha256()));
    }
    Columns.align(rows, true).forEach(terminal::println);
    terminal.println("The copy was read back, and its counts and digests equal the source's.");
    return ExitCode.OK;
  }

  private static String nameOf(String family) {
    return Escapes.escape(family.getBytes(UTF_8));
  }

  private void show(Terminal terminal, Migration.Progress progress) {
    String now =
        (progress.phase() == Migration.Phase.COPYING ? "Copying " : "Comparing ")
            + nameOf(progress.family());
    if (!now.equals(task)) {
      task = now;
      bar.close();
      bar = terminal.progress(task, progress.expectedKeys());
    }
    bar.stepTo(progress.keys());
  }
}
