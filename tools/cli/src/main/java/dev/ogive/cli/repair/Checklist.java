package dev.ogive.cli.repair;

import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Failures;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Units;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The outcome of each file's check. A failed check is noted, and the others still run. */
final class Checklist {
  private final List<String> lines = new ArrayList<>();
  private int tables;
  private long entries;
  private int damaged;
  private int unchecked;

  interface Check {
    /** Returns what was found to be in order. */
    String run() throws IOException;
  }

  void check(Path file, Check check) throws IOException {
    try {
      lines.add(file.getFileName() + ": " + check.run());
    } catch (OgiveException e) {
      lines.add(String.valueOf(e.getMessage()));
      if (Failures.isDamage(e) || e instanceof ForeignFileException) {
        damaged++;
      } else {
        unchecked++;
      }
    }
  }

  /** Counts a table that passed, and returns the words for it. */
  String intactTable(long tableEntries) {
    tables++;
    entries += tableEntries;
    return "intact, " + Units.count(tableEntries, "entry");
  }

  int filesChecked() {
    return lines.size();
  }

  /** Returns the exit code. */
  int print(Terminal terminal) {
    lines.forEach(terminal::println);
    if (damaged + unchecked > 0) {
      terminal.println(
          "FAILED: "
              + Units.count(damaged, "damaged file")
              + (unchecked == 0 ? "" : ", " + unchecked + " not checked"));
      return damaged > 0 ? ExitCode.DAMAGED : ExitCode.FAILED;
    }
    terminal.println("OK: " + Units.count(tables, "table") + ", " + Units.count(entries, "entry"));
    return ExitCode.OK;
  }
}
