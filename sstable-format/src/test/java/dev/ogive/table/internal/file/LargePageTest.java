package dev.ogive.table.internal.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.KeyShape;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableGets;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.PageCache;
import dev.ogive.table.internal.write.TableBuilder;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LargePageTest {
  private static final int PAGE_BYTES = 256 << 10;

  @TempDir Path directory;
  private long bytesRead;

  @ParameterizedTest
  // The head takes five bytes an entry, so with empty values it is much of the page.
  @CsvSource({"UUID_BYTES,100,10", "LOGNORMAL,1000,8", "YCSB,0,1", "WORDS,100,5"})
  void aPositionalGetReadsAFractionOfItsPage(KeyShape shape, int valueBytes, int fraction) {
    List<byte[]> keys = shape.sorted(20_000, 1);
    Path path = directory.resolve("table");
    TableOptions options = TableOptions.builder().pageBytes(PAGE_BYTES).build();
    try (TableBuilder builder = new TableBuilder(Disk.local(), path, options, List.of())) {
      for (byte[] key : keys) {
        builder.add(key, 2, Arrays.copyOf(key, valueBytes));
        if (key[key.length - 1] % 16 == 0) {
          builder.add(key, 1, null);
        }
      }
      builder.finish();
    }
    Disk disk = counting(Disk.class, Disk.local());
    try (Table table =
        Table.open(path, new TableAccess(disk, ReadMode.POSITIONAL, new PageCache(0, 1)), 0)) {
      bytesRead = 0;
      int gets = 0;
      for (int i = 0; i < keys.size(); i += 7, gets += 2) {
        byte[] key = keys.get(i);
        assertThat(TableGets.get(table, key, 2, 0)).isEqualTo(Arrays.copyOf(key, valueBytes));
        assertThat(TableGets.get(table, key, 1, 0))
            .isSameAs(key[key.length - 1] % 16 == 0 ? TableGets.DELETED : null);
      }
      assertThat(bytesRead / gets).isLessThan(PAGE_BYTES / fraction);
    }
  }

  private <T> T counting(Class<T> type, T real) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          bytesRead += method.getName().equals("read") ? (int) arguments[3] : 0;
          Object result = method.invoke(real, arguments);
          return result instanceof ReadableFile file ? counting(ReadableFile.class, file) : result;
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
