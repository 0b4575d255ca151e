package dev.ogive.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.WritableFile;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableWriteFailureTest {
  @TempDir Path directory;
  private final List<String> failedCalls = new ArrayList<>();
  private int callsBeforeFailure;

  @Test
  void aFailureOfAnyCallIsReportedAndLeavesNoFile() {
    for (int failing = 0; !writes(failing); failing++) {
      assertThat(directory).isEmptyDirectory();
    }
    assertThat(failedCalls)
        .contains("create", "append", "sync", "close", "rename", "syncDirectory");
    try (TableReader reader = TableReader.open(directory.resolve("table"))) {
      assertThat(reader.keyCount()).isEqualTo(500);
    }
  }

  private boolean writes(int failingCall) {
    callsBeforeFailure = failingCall;
    Disk disk = failing(Disk.class, Disk.local());
    try (TableWriter writer =
        new TableWriter(disk, directory.resolve("table"), TableOptions.defaults(), List.of())) {
      try {
        for (int i = 0; i < 500; i++) {
          writer.put(KeyShape.number(i), new byte[i % 2 == 0 ? 10_000 : 20_000]);
        }
        writer.finish();
      } catch (OgiveException e) {
        assertThatIllegalStateException().isThrownBy(writer::finish);
        throw e;
      }
      assertThat(callsBeforeFailure).isNotNegative();
      return true;
    } catch (OgiveException e) {
      assertThat(e).hasMessageContaining("No space left").hasMessageContaining("table");
      return false;
    }
  }

  private <T> T failing(Class<T> type, T real) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (callsBeforeFailure-- == 0) {
            failedCalls.add(method.getName());
            throw new IOException("No space left on device");
          }
          Object result = method.invoke(real, arguments);
          return result instanceof WritableFile file ? failing(WritableFile.class, file) : result;
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
