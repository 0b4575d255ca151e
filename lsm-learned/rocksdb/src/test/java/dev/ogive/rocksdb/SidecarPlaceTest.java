package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.Checkpoint;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;

class SidecarPlaceTest {
  private final Options options = Databases.options("");

  @TempDir Path directory;

  private LearnedOptions elsewhere() {
    return LearnedOptions.builder().sidecarDirectory(directory.resolve("cache/sidecars")).build();
  }

  private List<Path> sidecarsIn(String folder) throws Exception {
    return Databases.filesEndingWith(".sidecar", directory.resolve(folder));
  }

  /** Stores the database's name under the key "name" unless it is there, and has it served. */
  private void serve(String name, LearnedOptions learned) throws Exception {
    try (LearnedRocksDB db = LearnedRocksDB.open(options, directory + "/" + name, learned)) {
      if (db.plain.get(text("name")) == null) {
        db.put(text("name"), text(name));
        Databases.flush(db);
      }
      db.awaitIndexed();
      assertThat(db.get(text("name"))).isEqualTo(text(name));
      assertThat(db.learnedStats().served()).isEqualTo(1);
      assertThat(db.learnedStats().problems()).isEmpty();
    }
  }

  @Test
  void withSidecarsElsewhereAnUnchangedDestroyFreesThePathForACheckpoint() throws Exception {
    serve("db", LearnedOptions.defaults());
    assertThat(sidecarsIn("db")).hasSize(1);
    serve("db", elsewhere());
    assertThat(sidecarsIn("cache")).hasSize(1);

    RocksDB.destroyDB(directory + "/db", options);

    assertThat(directory.resolve("db")).doesNotExist();
    try (RocksDB other = RocksDB.open(options, directory + "/other");
        Checkpoint checkpoint = Checkpoint.create(other)) {
      checkpoint.createCheckpoint(directory + "/db");
    }
    serve("db", elsewhere());
    assertThat(sidecarsIn("cache")).hasSize(1);
  }

  @Test
  void databasesShareADirectoryAndEachDestroysOnlyItsOwn() throws Exception {
    serve("first", elsewhere());
    serve("second", elsewhere());
    Map<Path, String> saved = Databases.fingerprints(directory.resolve("cache"));
    serve("first", elsewhere());
    assertThat(sidecarsIn("cache")).hasSize(2);
    assertThat(Databases.fingerprints(directory.resolve("cache"))).isEqualTo(saved);

    LearnedRocksDB.destroyDB(directory + "/first", options, elsewhere());
    assertThat(sidecarsIn("cache")).hasSize(1);
    RocksDB.destroyDB(directory + "/second", options);
    LearnedRocksDB.destroyDB(directory + "/second", options, elsewhere());
    assertThat(directory.resolve("cache/sidecars")).isEmptyDirectory();
  }

  @Test
  void aLinkThatIsPointedElsewhereDoesNotLeadThePluginThere() throws Exception {
    serve("first", LearnedOptions.defaults());
    serve("second", LearnedOptions.defaults());
    Map<Path, String> second = Databases.fingerprints(directory.resolve("second"));
    Path link = Files.createSymbolicLink(directory.resolve("current"), Path.of("first"));
    Files.delete(sidecarsIn("first").get(0));
    try (LearnedRocksDB db = LearnedRocksDB.open(options, link.toString())) {
      Files.delete(link);
      Files.createSymbolicLink(link, Path.of("second"));
      db.awaitIndexed();
      assertThat(db.get(text("name"))).isEqualTo(text("first"));
      assertThat(db.learnedStats().served()).isEqualTo(1);
      assertThat(Databases.fingerprints(directory.resolve("second"))).isEqualTo(second);
      Files.delete(link);
      Files.createSymbolicLink(link, Path.of("first"));
    }
  }
}
