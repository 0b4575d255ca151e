package dev.ogive.cli.data;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import java.nio.file.Path;
import java.util.List;

/** Column families by name. */
public final class FamilyNames {
  private FamilyNames() {}

  /** Returns the name if it is among those there are. */
  public static String require(Path path, List<String> names, String name) {
    if (!names.contains(name)) {
      throw new BadInputException(
          path + " has no column family '" + name + "'. It has: " + String.join(", ", names));
    }
    return name;
  }

  public static ReadOnlyDatabase.Family find(Path path, ReadOnlyDatabase database, String name) {
    List<String> names = database.families().stream().map(ReadOnlyDatabase.Family::name).toList();
    return database.families().get(names.indexOf(require(path, names, name)));
  }
}
