package dev.ogive.cli.command;

import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.load.BulkLoad;
import dev.ogive.cli.load.InputFile;
import dev.ogive.cli.load.InputFormat;
import dev.ogive.cli.load.InputSettings;
import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.cli.terminal.ExitCode;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Units;
import dev.ogive.internal.inspect.InspectedStore;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Add a file's rows to a store, all of them or none.",
    footer = {
      "",
      "The rows may come in any order and outgrow the heap. For a repeated key, the",
      "last row wins.",
      "",
      "Examples:",
      "  ogive load shop products.csv --key-column sku --value-column name",
      "  ogive load ids ids.txt.gz --key-type u64 --non-keys misses.txt",
      "  ldb --db=rocks dump --hex | ogive load copy --hex"
    })
final class LoadCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "It is made if there is none.")
  Path store;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "Plain or gzipped. Default: - for standard input.")
  String file = InputFile.STANDARD_INPUT;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "ldb, csv, tsv, jsonl or lines. Default: by name and content.")
  @Nullable InputFormat format;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Such as windows-1250, for a file that is not Unicode.")
  @Nullable String encoding;

  @Option(
      names = {"--key_column", "--key-column", "--key-field"},
      paramLabel = "NAME",
      description = "A column's name or number, or a JSON field. Default: 1, or `key`.")
  @Nullable String keyColumn;

  @Option(
      names = {"--value_column", "--value-column", "--value-field"},
      paramLabel = "NAME",
      description = "Likewise. Default: 2, or `value`.")
  @Nullable String valueColumn;

  @Option(
      names = {"--no_value", "--no-value"},
      description = "Store empty values.")
  boolean noValue;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "Between columns; `tab` for a tab. Default: by content.")
  @Nullable String delimiter;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row names the columns. Default: in CSV and TSV.")
  @Nullable Boolean header;

  @Option(
      names = "--trim",
      negatable = true,
      description = "Whether to drop spaces around unquoted cells.")
  @Nullable Boolean trim;

  @Option(
      names = {"--no_quotes", "--no-quotes"},
      description = "Take quotes as ordinary text.")
  boolean noQuotes;

  @Option(
      names = {"--skip_lines", "--skip-lines"},
      paramLabel = "N",
      description = "Pass over the first lines.")
  int skipLines;

  @Option(
      names = {"--create_if_missing", "--create-if-missing"},
      hidden = true)
  boolean acceptedFromLdb;

  @Mixin TypeFlags types;
  @Mixin FamilyFlag family;
  @Mixin NonKeysFlag nonKeys;
  @Mixin TableFlags tables;

  @Override
  int run(Terminal terminal) throws IOException {
    if (skipLines < 0) {
      throw new BadInputException("--skip-lines cannot be negative");
    }
    if (file.equals(InputFile.STANDARD_INPUT) && file.equals(nonKeys.file)) {
      throw new BadInputException("Only one of FILE and --non-keys can be standard input");
    }
    if (Files.isRegularFile(store)) {
      throw new BadInputException(
          store + " is a file, not a store. The order is: ogive load STORE FILE");
    }
    if (!PathKind.isVacant(store)) {
      PathKind.requireStore(store, "Load a store, and turn that into RocksDB with `ogive export`");
    }
    InputSettings settings =
        new InputSettings(
            format,
            charset(),
            types.givenKeyType(),
            types.givenValueType(),
            delimiter(),
            header,
            trim,
            !noQuotes,
            skipLines,
            keyColumn,
            valueColumn,
            noValue);
    TableOptions options =
        tables.applyTo(InspectedStore.presentOptions(store).build().table(family.name()));
    List<byte[]> absent = nonKeys.read(terminal, types.givenKeyType(), charset());
    BulkLoad.Result result =
        new BulkLoad(terminal, store, family.name(), options, absent)
            .load(new InputFile(terminal, file, settings));
    terminal.println(
        "Loaded "
            + Units.count(result.keys(), "key")
            + " from "
            + Units.count(result.rows(), "row")
            + " ("
            + result.format().title()
            + ")"
            + (result.rows() == result.keys()
                ? ""
                : "; "
                    + Units.count(result.rows() - result.keys(), "row")
                    + " repeated a key, and the last won"));
    return ExitCode.OK;
  }

  private @Nullable Charset charset() {
    try {
      return encoding == null ? null : Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "There is no encoding '"
              + encoding
              + "'. Some are UTF-8, UTF-16LE, windows-1252 and Shift_JIS");
    }
  }

  private @Nullable Character delimiter() {
    if (delimiter == null) {
      return null;
    }
    String one = List.of("tab", "\\t").contains(delimiter) ? "\t" : delimiter;
    if (one.length() != 1 || "\"\r\n".contains(one)) {
      throw new BadInputException("--delimiter takes `tab`, or one character other than a quote");
    }
    return one.charAt(0);
  }
}
