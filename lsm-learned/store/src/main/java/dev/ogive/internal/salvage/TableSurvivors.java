package dev.ogive.internal.salvage;

import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.file.TableLayout;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.file.TableRemains;
import dev.ogive.table.internal.file.WrittenOptions;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The intact entries of an Ogive table. Bytes that no intact page accounts for are a loss. */
public final class TableSurvivors implements Survivors, Closeable {
  private final Path path;
  private final long sequenceBase;
  private final Losses losses;
  private final TableRemains remains;
  private final List<byte @Nullable []> gapEnds = new ArrayList<>();
  private @Nullable Iterator<TableRemains.FoundPage> pages;
  private final Map<Long, Integer> largeValues = new HashMap<>();
  private Iterator<TableRemains.Entry> entries = Collections.emptyIterator();
  private long accountedFor = TableLayout.HEADER_BYTES;
  private byte @Nullable [] lastKey;
  private boolean inGap;
  private long count;

  public TableSurvivors(Path path, long sequenceBase, Losses losses) throws IOException {
    this.path = path;
    this.sequenceBase = sequenceBase;
    this.losses = losses;
    remains = TableRemains.open(path);
    if (remains.rangeTombstones() == null) {
      losses.warn(
          path.getFileName()
              + ": any range deletions in it are lost, so keys that they deleted may return");
    }
  }

  /** How the table was written, or the defaults if its properties are lost. */
  public TableOptions options() {
    TableProperties properties = remains.properties();
    return properties == null ? TableOptions.defaults() : WrittenOptions.of(properties);
  }

  /** How many it had, or 0 if its properties are lost. */
  long entries() {
    TableProperties properties = remains.properties();
    return properties == null ? 0 : properties.entries();
  }

  Map<String, String> extraProperties() {
    TableProperties properties = remains.properties();
    return properties == null ? Map.of() : properties.extra();
  }

  @Override
  public List<RangeTombstone> rangeTombstones() {
    return Objects.requireNonNullElse(remains.rangeTombstones(), List.of());
  }

  @Override
  public @Nullable Survivor next() throws IOException {
    if (pages == null) {
      List<TableRemains.FoundPage> found = remains.findPages();
      found.forEach(
          page -> page.largeValues().forEach(it -> largeValues.put(it.offset(), it.bytes())));
      pages = found.iterator();
    }
    while (!entries.hasNext()) {
      if (!pages.hasNext()) {
        finish();
        return null;
      }
      TableRemains.FoundPage page = pages.next();
      skipTo(page.extent().offset());
      accountedFor += page.extent().bytes();
      entries = remains.read(page, this::loseValue);
    }
    TableRemains.Entry entry = entries.next();
    reach(entry.key());
    return new Survivor(entry.key(), sequenceBase + entry.sequence(), entry.value());
  }

  private void loseValue(byte[] key) {
    reach(key);
    losses.lost(path, "the value of " + losses.show(key));
  }

  private void reach(byte[] key) {
    if (inGap) {
      gapEnds.add(lastKey);
      gapEnds.add(key);
    }
    inGap = false;
    lastKey = key;
    count++;
  }

  private void skipTo(long offset) {
    while (largeValues.containsKey(accountedFor)) {
      accountedFor += largeValues.get(accountedFor);
    }
    inGap |= accountedFor != offset;
    accountedFor = offset;
  }

  private void finish() {
    skipTo(remains.dataEnd());
    if (inGap) {
      gapEnds.add(lastKey);
      gapEnds.add(null);
    }
    TableProperties properties = remains.properties();
    if (properties == null || properties.entries() != count) {
      for (int i = 0; i < gapEnds.size(); i += 2) {
        losses.between(path, gapEnds.get(i), gapEnds.get(i + 1));
      }
    }
  }

  @Override
  public void close() throws IOException {
    remains.close();
  }
}
