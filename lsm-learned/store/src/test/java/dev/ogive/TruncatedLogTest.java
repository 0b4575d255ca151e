package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.files;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.ChildJvm;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A fault under the mapped log is an exception, whichever compiler has seen the writer. */
class TruncatedLogTest {
  @TempDir Path directory;

  static final class Writer {
    public static void main(String[] arguments) throws IOException {
      Path path = Path.of("store");
      int written = 0;
      int failures = 0;
      try (Store store = new TestDisk().withoutSyncs().open(path, Stores.on(NEVER))) {
        for (int round = 0; round < 12; round++) {
          // Values of zeros look the same whether or not they have arrived.
          byte[] value = round % 2 == 0 ? new byte[100] : value(-1);
          for (int warming = round < 4 ? 10 : 10_000; warming > 0; warming--) {
            store.put(number(written++), value);
          }
          try (FileChannel log =
              FileChannel.open(files(path, ".log").get(0), StandardOpenOption.WRITE)) {
            log.truncate(round % 3 * 500);
          }
          for (int i = 0; i < 1_000; i++) {
            try {
              store.put(number(written), value);
              written++;
            } catch (OgiveException e) {
              failures++;
            }
          }
          System.gc(); // An error that was left pending would arrive here.
        }
        assertThat(failures).isEqualTo(12);
        try (Store killed = Store.open(Stores.copy(path, Path.of("killed")))) {
          assertThat(count(killed)).isEqualTo(written);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.ogive.table.ChildJvm#homes")
  void writesFailOnceAndThenGoOn(String home) throws Exception {
    ChildJvm.run(home, "-Xbatch", directory, Writer.class);
  }
}
