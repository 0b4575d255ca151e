package dev.ogive.cli.command;

import dev.ogive.Store;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Picks a column family. */
final class FamilyFlag {
  @Option(
      names = {"--column_family", "--column-family"},
      paramLabel = "NAME",
      description = "The column family, if not the default one.")
  @Nullable String given;

  String name() {
    return Objects.requireNonNullElse(given, Store.DEFAULT_FAMILY);
  }
}
