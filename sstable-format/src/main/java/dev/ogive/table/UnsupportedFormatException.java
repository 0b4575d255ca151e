package dev.ogive.table;

import java.nio.file.Path;

/** A file is intact, but uses a format version or a feature that this release cannot read. */
public final class UnsupportedFormatException extends OgiveException {
  private static final long serialVersionUID = 1L;

  public UnsupportedFormatException(Path file, String feature) {
    super(file + " uses " + feature + ", which this release of Ogive cannot read.");
  }
}
