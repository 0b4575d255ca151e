package dev.ogive.cli.repair;

import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.data.RocksOpener;
import dev.ogive.cli.data.Tables;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Units;
import dev.ogive.internal.inspect.InspectedStore;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.file.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Checks every table and log under a path, and goes on past damage to report all of it. */
public final class Verification {
  private final Terminal terminal;
  private final Checklist checklist = new Checklist();

  public Verification(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Returns the exit code. */
  public int verify(Path path, RocksOpener rocksDb) throws IOException {
    switch (PathKind.of(path)) {
      case TABLE -> checklist.check(path, () -> verifyTable(path));
      case ROCKSDB_TABLE -> new RocksVerification(checklist).verifyTable(path);
      case STORE -> verifyStore(path);
      case ROCKSDB_DIRECTORY ->
          new RocksVerification(checklist).verifyDirectory(rocksDb.locate(path), terminal);
    }
    return checklist.print(terminal);
  }

  private String verifyTable(Path path) {
    try (Table table = Tables.open(path, 0)) {
      table.verify();
      return checklist.intactTable(table.properties().entries());
    }
  }

  private void verifyStore(Path path) throws IOException {
    checklist.check(InspectedStore.manifestOf(path), () -> verifyMembers(path));
  }

  private String verifyMembers(Path path) throws IOException {
    try (InspectedStore image = InspectedStore.open(path);
        Progress progress = terminal.progress("Verifying", image.members().size())) {
      for (InspectedStore.Member member : image.members()) {
        checklist.check(member.path(), () -> verifyMember(image, member));
        progress.stepTo(checklist.filesChecked());
      }
      checklist.check(
          Path.of("log"), () -> "intact, " + Units.count(image.checkLogs(), "unflushed write"));
      return "intact";
    }
  }

  private String verifyMember(InspectedStore image, InspectedStore.Member member)
      throws IOException {
    try {
      member.table().verify();
      return checklist.intactTable(member.table().properties().entries());
    } catch (OgiveException e) {
      if (Files.exists(member.path()) || image.isCurrent()) {
        throw e;
      }
      return "replaced by a compaction meanwhile";
    }
  }
}
