package dev.ogive.table;

import java.nio.file.Path;

/** A file or directory is not of the kind that it was opened as. */
public final class ForeignFileException extends OgiveException {
  private static final long serialVersionUID = 1L;

  /** Takes the expected kind with its article, such as "an Ogive table". */
  public ForeignFileException(Path file, String expected) {
    super(file + " is not " + expected + ".");
  }
}
