package dev.ogive.cli.command;

import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command about one key. */
abstract class KeyCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "PATH",
      description = "An Ogive store or a RocksDB directory; for reading, also a table.")
  Path path;

  @Parameters(index = "1", paramLabel = "KEY", description = "After --, it may start with a dash.")
  String key;

  @Mixin FamilyFlag family;
  @Mixin TypeFlags types;
  @Mixin WalDirFlag walDir;
}
