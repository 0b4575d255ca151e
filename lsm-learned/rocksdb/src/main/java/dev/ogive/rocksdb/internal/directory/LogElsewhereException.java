package dev.ogive.rocksdb.internal.directory;

import dev.ogive.table.OgiveException;
import java.nio.file.Path;

/** A database may keep its write-ahead log outside its directory, and the user has to say. */
public final class LogElsewhereException extends OgiveException {
  private static final long serialVersionUID = 1L;

  public LogElsewhereException(Path database, String finding) {
    super(
        finding
            + ". Name the directory of its log (--wal_dir, or walDir in Migration), or name "
            + database
            + " itself there to do without any log outside it");
  }
}
