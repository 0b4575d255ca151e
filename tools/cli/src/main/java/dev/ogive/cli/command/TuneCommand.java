package dev.ogive.cli.command;

import dev.ogive.cli.data.EntrySource;
import dev.ogive.cli.data.Outputs;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.load.InputFile;
import dev.ogive.cli.load.InputSettings;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.DataType;
import dev.ogive.cli.text.Units;
import dev.ogive.cli.tune.TableTuner;
import dev.ogive.cli.tune.TuningKeys;
import dev.ogive.cli.tune.TuningReport;
import dev.ogive.index.internal.IndexTrial;
import dev.ogive.index.internal.Tuner;
import dev.ogive.table.KeyRange;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Time index configurations on your keys, and choose one.",
    footer = {
      "",
      "Examples:",
      "  ogive tune ids.txt.gz --key-type u64",
      "  ogive tune shop --bytes-per-key 6 --save shop.options",
      "  ogive compact shop --options shop.options"
    })
final class TuneCommand extends Subcommand {
  private static final int MAX_SECONDS = 3600;
  private static final byte[] USUAL_VALUE = new byte[100];

  @Parameters(
      paramLabel = "PATH",
      description = "A file of one key a line, a store, a RocksDB directory, or a table.")
  Path path;

  @Option(names = "--seconds", paramLabel = "N", description = "The time budget. Default: 10.")
  double seconds = 10;

  @Option(
      names = {"--bytes_per_key", "--bytes-per-key"},
      paramLabel = "N",
      description = "The memory that an index may take. Default: 1.")
  double bytesPerKey = 1;

  @Option(
      names = {"--value_bytes", "--value-bytes"},
      paramLabel = "N",
      description = "The size of a value. Default: the data's mean, or 100 for a key file.")
  @Nullable Integer valueBytes;

  @Option(
      names = {"--key_type", "--key-type"},
      paramLabel = "TYPE",
      description = "Of a key file: text (default), hex, u64 or i64.")
  @Nullable DataType keyType;

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Write the choice as an options file.")
  @Nullable Path save;

  @Mixin FamilyFlag family;
  @Mixin WalDirFlag walDir;

  @Override
  int run(Terminal terminal) throws IOException {
    checkArguments();
    TuningKeys sample = read(terminal);
    byte[][] keys = sample.keys();
    if (keys.length == 0) {
      throw new BadInputException(path + " holds no keys");
    }
    terminal.println(
        "Tuning on "
            + Units.count(keys.length, "key")
            + " of "
            + Units.count(sample.offered())
            + " read");
    terminal.flush();
    Duration half = Duration.ofNanos((long) (seconds * 0.5e9));
    IndexTrial trial = TuningKeys.trial(keys);
    Tuner.Outcome inMemory = Tuner.tune(trial, (long) (bytesPerKey * keys.length), half);
    TuningReport.inMemory(trial, inMemory).forEach(terminal::println);
    terminal.flush();

    int meanValueBytes = valueBytes == null ? sample.meanValueBytes() : valueBytes;
    List<TableTuner.Trial> trials = TableTuner.run(keys, meanValueBytes, half);
    TableTuner.Trial chosen = TableTuner.choose(trials, bytesPerKey);
    TuningReport.tables(trials, chosen, meanValueBytes).forEach(terminal::println);
    if (chosen.bytesPerKey() > bytesPerKey) {
      terminal.note("No table's index fits --bytes-per-key, so the smallest was chosen");
    }
    if (save != null) {
      Files.write(save, TuningReport.optionsFile(chosen, inMemory));
      terminal.note("Wrote " + save);
    }
    return ExitCode.OK;
  }

  private void checkArguments() throws IOException {
    if (!(seconds > 0 && seconds <= MAX_SECONDS)) {
      throw new BadInputException("--seconds must be above 0 and at most " + MAX_SECONDS);
    }
    if (!(bytesPerKey > 0)) {
      throw new BadInputException("--bytes-per-key must be above 0");
    }
    if (valueBytes != null && valueBytes < 0) {
      throw new BadInputException("--value-bytes cannot be negative");
    }
    if (save == null) {
      return;
    }
    Path folder = save.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(save)) {
      throw new BadInputException("--save takes a file in a directory that exists: " + save);
    }
    Outputs.requireApart(path, save, ".options");
    // Only an options file is overwritten, so that swapping the arguments destroys nothing.
    if (Files.isRegularFile(save)) {
      try {
        TableOptions.builder().load(save);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(
            save + " exists and is no options file, so it is not overwritten");
      }
    }
  }

  private TuningKeys read(Terminal terminal) throws IOException {
    TuningKeys sample = new TuningKeys();
    if (isKeyFile()) {
      new InputFile(terminal, path.toString(), InputSettings.ofKeys(keyType, null))
          .read((key, none) -> sample.add(key, () -> USUAL_VALUE));
      return sample;
    }
    try (EntrySource source = EntrySource.open(path, walDir.openerFor(path, terminal), terminal)) {
      source.scan(
          family.name(),
          KeyRange.all(),
          (key, value) -> {
            sample.add(key, value);
            return true;
          });
    }
    return sample;
  }

  private boolean isKeyFile() throws IOException {
    try {
      return PathKind.of(path) == PathKind.TABLE && Files.size(path) == 0;
    } catch (BadInputException neitherStoreNorTable) {
      return !Files.isDirectory(path);
    }
  }
}
