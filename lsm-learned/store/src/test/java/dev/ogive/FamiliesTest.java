package dev.ogive;

import static dev.ogive.Stores.count;
import static dev.ogive.Stores.putRange;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ogive.table.Compression;
import dev.ogive.table.TableOptions;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FamiliesTest {
  @TempDir Path directory;

  @Test
  void eachFamilyHasItsOwnOptions() {
    TableOptions packed = TableOptions.builder().compression(Compression.LZ4).build();
    try (Store store = Store.open(directory, StoreOptions.builder().table("a", packed).build())) {
      List<ColumnFamily> families = List.of(store.family("a"), store.family("b", packed));
      putRange(store, 0, 1_000);
      families.forEach(family -> putRange(family, 0, 1_000));
      store.flush();
      long plainBytes = store.family(Store.DEFAULT_FAMILY).stats().tableBytes();
      families.forEach(it -> assertThat(it.stats().tableBytes()).isLessThan(plainBytes / 2));
      assertThat(store.stats().tables().stream().map(TableStats::family))
          .containsExactly("default", "a", "b");
    }
  }

  @Test
  void aDroppedFamilyStaysDeadThoughItsNameIsReused() {
    try (Store store = Store.open(directory)) {
      ColumnFamily dropped = store.family("f");
      putRange(dropped, 0, 10);
      store.flush();
      putRange(dropped, 10, 20);
      WriteBatch batch = store.newBatch().put(number(1), number(1)).delete(dropped, number(1));
      store.dropFamily("f");
      assertThat(Stores.files(directory, ".sst")).isEmpty();
      putRange(store.family("f"), 20, 21);
      assertThatIllegalStateException()
          .isThrownBy(() -> store.write(batch))
          .withMessage("The column family 'f' was dropped");
      assertThatIllegalStateException().isThrownBy(() -> putRange(dropped, 0, 1));
    }
    try (Store store = Store.open(directory)) {
      assertThat(store.familyNames()).containsExactly("default", "f");
      assertThat(count(store)).isZero();
      assertThat(count(store.family("f"))).isOne();
    }
  }

  @Test
  void aFamilyDroppedWhileItsMemtableWaitsLeavesNoTable() {
    try (Store store = Store.open(directory, Stores.small(Stores.NEVER).build())) {
      putRange(store.family("f"), 0, 500);
      store.dropFamily("f");
      store.flush();
      assertThat(Stores.files(directory, ".sst")).isEmpty();
    }
  }

  @Test
  void badNamesAreRefused() {
    try (Store store = Store.open(directory)) {
      for (String name : List.of("", "x".repeat(256), String.valueOf((char) 0xD800))) {
        assertThatIllegalArgumentException().isThrownBy(() -> store.family(name));
      }
      assertThatIllegalArgumentException().isThrownBy(() -> store.dropFamily("default"));
      store.family("../é\n");
    }
    try (Store store = Store.open(directory)) {
      assertThat(store.familyNames()).containsExactly("default", "../é\n");
    }
  }
}
