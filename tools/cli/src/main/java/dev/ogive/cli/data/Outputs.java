package dev.ogive.cli.data;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.rocksdb.internal.directory.RealPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Refuses places where a command's output would harm its input, whatever links lead there. */
public final class Outputs {
  private Outputs() {}

  /** Refuses a target that is in use or lies inside the source. Returns where it really is. */
  public static Path requireFreeTarget(Path source, Path target) throws IOException {
    Path real = RealPath.of(target);
    if (!PathKind.isVacant(real)) {
      throw new BadInputException(target + " already exists, and is never overwritten");
    }
    if (RealPath.isWithin(real, source)) {
      throw liesInside(target, source);
    }
    return real;
  }

  /**
   * Refuses a file that is the input. Inside an input directory, the file must have the given
   * extension, because under another name an engine could take it for one of its own.
   */
  public static void requireApart(Path input, Path file, String extension) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return; // A pipe or a terminal holds nothing that could be lost.
    }
    if (Files.exists(file) && Files.exists(input) && Files.isSameFile(input, file)) {
      throw new BadInputException(file + " is read by this command, so it is not overwritten");
    }
    if (Files.isDirectory(input)
        && RealPath.isWithin(file, input)
        && !RealPath.of(file).toString().endsWith(extension)) {
      throw liesInside(file, input);
    }
  }

  private static BadInputException liesInside(Path output, Path input) {
    return new BadInputException(output + " lies inside " + input + "; choose a place outside it");
  }
}
