package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.internal.inspect.TracedGet;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.entry.LookupTrace;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.model.ModelStep;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A trace tells the steps that the real get takes. */
class TracedGetTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "false, 10, memtable; table; filter true; model; page true; version 11",
    "true, 10, memtable; table; filter true; point index true; version 11",
    "false, 20, memtable; version 101 deleted",
    "false, 30, memtable; range deletion 102",
    "false, 500, memtable"
  })
  void aTraceNamesEachSourceAndWhatItSaid(boolean pointIndex, int key, String expected) {
    TableOptions table = TableOptions.builder().pointIndex(pointIndex).build();
    try (Store store = Store.open(directory, Stores.on(NEVER).table(table).build());
        Snapshot keepsSequences = store.snapshot()) {
      Stores.putRange(store, 0, 100);
      store.flush();
      store.delete(number(20));
      store.deleteRange(number(30), number(40));
      Steps steps = new Steps();

      byte[] value = TracedGet.run(store, number(key), steps);

      assertThat(String.join("; ", steps.taken)).isEqualTo(expected);
      assertThat(value).isEqualTo(store.get(number(key)));
      assertThat(keepsSequences.get(number(key))).isNull();
    }
  }

  private static final class Steps implements LookupTrace {
    final List<String> taken = new ArrayList<>();

    @Override
    public void askedMemtable() {
      taken.add("memtable");
    }

    @Override
    public void askedTable(Path table) {
      taken.add("table");
    }

    @Override
    public void metRangeDeletion(RangeTombstone range) {
      taken.add("range deletion " + range.sequence());
    }

    @Override
    public void askedFilter(KeyFilter filter, boolean mayContain) {
      taken.add("filter " + mayContain);
    }

    @Override
    public void askedPointIndex(long recordOffset, boolean ledToKey) {
      taken.add("point index " + ledToKey);
    }

    @Override
    public void predicted(List<ModelStep> steps, int page) {
      taken.add("model");
    }

    @Override
    public void searchedPage(long offset, int bytes, int entries, int predictedSlot, int slot) {
      taken.add("page " + (slot >= 0));
    }

    @Override
    public void foundVersion(long sequence, boolean tombstone) {
      taken.add("version " + sequence + (tombstone ? " deleted" : ""));
    }
  }
}
