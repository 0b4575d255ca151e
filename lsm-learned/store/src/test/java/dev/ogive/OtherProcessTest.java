package dev.ogive;

import static dev.ogive.Stores.count;
import static dev.ogive.Stores.putRange;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.ReadMode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only a second process can show: the lock, a kill, and a limit on descriptors. */
class OtherProcessTest {
  @TempDir Path directory;

  /** The other process. */
  static final class Child {
    public static void main(String[] arguments) throws IOException {
      Path directory = Path.of(arguments[1]);
      if (arguments[0].equals("hold")) {
        putRange(Store.open(directory), 0, 100);
        System.out.println("holding");
        System.in.read();
        return;
      }
      for (ReadMode mode : List.of(ReadMode.MAPPED, ReadMode.POSITIONAL)) {
        StoreOptions options = StoreOptions.builder().readMode(mode).build();
        try (Store store = Store.open(directory, options)) {
          int found = 0;
          for (int i = 0; i < 2_000; i++) {
            found += store.get(number(i)) == null ? 0 : 1;
          }
          System.out.println(found + " " + count(store) + " " + store.stats().tables().size());
        }
      }
    }
  }

  private Process start(List<String> wrapper, String task, Path store) throws IOException {
    List<String> command = new ArrayList<>(wrapper);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
    command.addAll(List.of(task, store.toString()));
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  @Test
  void theLockNamesALiveHolderAndDiesWithIt() throws Exception {
    Process holder = start(List.of(), "hold", directory);
    try {
      assertThat(holder.inputReader().readLine()).isEqualTo("holding");
      assertThatThrownBy(() -> Store.open(directory))
          .hasMessageContaining("locked by process " + holder.pid());
    } finally {
      holder.destroyForcibly().waitFor();
    }
    try (Store store = Store.open(directory)) {
      assertThat(count(store)).isEqualTo(100);
      assertThatThrownBy(() -> Store.open(directory.resolve(".")))
          .hasMessageContaining("locked by this process");
      // The refused attempt must not have let go of the lock.
      Process rival = start(List.of(), "read", directory);
      assertThat(String.join("\n", rival.inputReader().lines().toList()))
          .contains("locked by process " + ProcessHandle.current().pid());
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void twoThousandTablesNeedFewDescriptors() throws Exception {
    Path path = directory.resolve("store");
    StoreOptions.Builder oneKeyTables = Stores.on(Stores.NEVER).tableBytes(4 << 10);
    try (Store store = new TestDisk().withoutSyncs().open(path, oneKeyTables)) {
      for (int i = 0; i < 2_000; i++) {
        store.put(number(i), new byte[4_200]);
      }
      store.compact();
    }
    Process reader = start(List.of("sh", "-c", "ulimit -n 256 && exec \"$@\"", "sh"), "read", path);
    assertThat(reader.inputReader().lines()).containsExactly("2000 2000 2000", "2000 2000 2000");
    assertThat(reader.waitFor()).isZero();
  }
}
