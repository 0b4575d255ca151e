package dev.ogive.table.internal.io;

import dev.ogive.table.ChildJvm;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "A mapped file cannot be shortened there")
class MappedBytesTest {
  static Stream<Arguments> compilers() {
    return ChildJvm.homes()
        .flatMap(
            home ->
                Stream.of(
                        "-Xint",
                        "-Xbatch -XX:TieredStopAtLevel=1",
                        "-Xbatch -XX:-TieredCompilation")
                    .map(flags -> Arguments.of(home, flags)));
  }

  @ParameterizedTest
  @MethodSource("compilers")
  void everyFaultIsThrownAtOnceAndLeavesNothingPending(
      String home, String flags, @TempDir Path directory) throws Exception {
    ChildJvm.run(home, flags, directory, Faults.class);
  }

  /** Reads and writes across the end of a shortened file, in between enough sound accesses. */
  static final class Faults {
    private static final int END = 64 << 10;
    private static final int[] LENGTHS = {1, 2, 6, 7, 8, 15, 16, 17, 33, 64, 100, 129, 700, 9000};

    private Faults() {}

    interface Access {
      void run(int at, int length) throws IOException;
    }

    public static void main(String[] args) throws IOException {
      try (RandomAccessFile file = new RandomAccessFile("mapped", "rw")) {
        ByteBuffer mapping = file.getChannel().map(MapMode.READ_WRITE, 0, 2 * END);
        file.setLength(END);
        byte[] bytes = new byte[END];
        check((at, length) -> MappedBytes.copy(mapping, at, bytes, at & 4, length));
        check((at, length) -> MappedBytes.access(() -> mapping.put(at, bytes, 0, length)));
        ReadAdvice advice = new ReadAdvice();
        for (int i = 0; i < 20_000; i++) {
          int at = i % 100 == 0 ? END : 0;
          advice.fetch(mapping, at, 9000);
          advice.sample(mapping, at);
          MappedBytes.deliverFault();
        }
      }
    }

    private static void check(Access access) throws IOException {
      for (int round = 0; round < 5; round++) {
        for (int length : LENGTHS) {
          for (int inside : new int[] {0, length / 2, Math.max(0, length - 4), length - 1}) {
            expectFault(access, END - inside, length);
          }
        }
        for (int i = 0; i < 20_000; i++) {
          access.run(i, LENGTHS[i % LENGTHS.length]);
        }
      }
    }

    private static void expectFault(Access access, int at, int length) {
      try {
        access.run(at, length);
      } catch (IOException expected) {
        MappedBytes.deliverFault();
        return;
      }
      throw new AssertionError("No fault in " + length + " bytes at " + at);
    }
  }
}
