package dev.ogive.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.cli.data.EntrySource;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.DataType;
import dev.ogive.cli.text.DumpLine;
import dev.ogive.cli.text.Escapes;
import dev.ogive.table.KeyRange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What scan and dump share: which entries to print. */
abstract class RangeCommand extends Subcommand {
  @Parameters(
      paramLabel = "PATH",
      description = "A store, a RocksDB directory, or a table of either.")
  Path path;

  @Option(names = "--from", paramLabel = "KEY", description = "The lowest key.")
  @Nullable String from;

  @Option(names = "--to", paramLabel = "KEY", description = "Only keys below this one.")
  @Nullable String to;

  @Option(names = "--prefix", paramLabel = "KEY", description = "Only keys that start so.")
  @Nullable String prefix;

  @Option(names = "--reverse", description = "From the highest key down.")
  boolean reverse;

  @Option(
      names = {"--max_keys", "--max-keys"},
      paramLabel = "N",
      description = "At most so many from each column family.")
  long maxKeys = -1;

  @Option(
      names = {"--count_only", "--count-only"},
      description = "Print only the number of keys.")
  boolean countOnly;

  @Option(
      names = {"--no_value", "--no-value"},
      description = "Print only keys.")
  boolean noValue;

  @Option(
      names = {"--all_column_families", "--all-column-families"},
      description = "Every column family, each under a heading.")
  boolean allFamilies;

  @Mixin FamilyFlag family;
  @Mixin TypeFlags types;
  @Mixin WalDirFlag walDir;

  /** The entries so far in the family that is being printed. */
  long count;

  abstract void print(Terminal terminal, byte[] key, byte[] value);

  abstract boolean printsCount();

  @Override
  int run(Terminal terminal) throws IOException {
    if (allFamilies && family.given != null) {
      throw new BadInputException("Give either --column_family or --all_column_families");
    }
    KeyRange range = range();
    try (EntrySource source = EntrySource.open(path, walDir.openerFor(path, terminal), terminal)) {
      for (String name : allFamilies ? source.families() : List.of(family.name())) {
        if (allFamilies) {
          terminal.println(DumpLine.FAMILY_HEADING + Escapes.escape(name.getBytes(UTF_8)));
        }
        count = 0;
        source.scan(name, range, (key, value) -> take(() -> printRow(terminal, key, value)));
        finish(terminal);
      }
    }
    return ExitCode.OK;
  }

  /** Counts and prints one entry, and returns whether another is wanted. */
  boolean take(Runnable printing) {
    if (count != maxKeys) {
      count++;
      if (!countOnly) {
        printing.run();
      }
    }
    return count != maxKeys;
  }

  private void printRow(Terminal terminal, byte[] key, Supplier<byte[]> value) {
    if (noValue) {
      TypeFlags.print(terminal, types.keys(), key);
    } else {
      print(terminal, key, value.get());
    }
    terminal.write(new byte[] {'\n'});
  }

  void finish(Terminal terminal) {
    if (countOnly || printsCount()) {
      terminal.println(DumpLine.TRAILER + count);
    }
  }

  KeyRange range() {
    if (prefix != null && types.keys() != DataType.TEXT && types.keys() != DataType.HEX) {
      throw new BadInputException("Integers have no prefixes; use --from and --to");
    }
    KeyRange prefixed = prefix == null ? KeyRange.all() : KeyRange.prefix(types.key(prefix));
    byte[] lower = prefixed.lowerBound();
    byte[] upper = prefixed.upperBound();
    if (from != null && Arrays.compareUnsigned(types.key(from), lower) > 0) {
      lower = types.key(from);
    }
    if (to != null && (upper == null || Arrays.compareUnsigned(types.key(to), upper) < 0)) {
      upper = types.key(to);
    }
    KeyRange range = upper == null ? KeyRange.from(lower) : KeyRange.between(lower, upper);
    return reverse ? range.reversed() : range;
  }
}
