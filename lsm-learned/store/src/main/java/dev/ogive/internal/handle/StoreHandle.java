package dev.ogive.internal.handle;

import static java.util.Objects.requireNonNull;

import dev.ogive.ColumnFamily;
import dev.ogive.Snapshot;
import dev.ogive.Store;
import dev.ogive.StoreStats;
import dev.ogive.WriteBatch;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.maintenance.Families;
import dev.ogive.table.TableOptions;
import java.nio.file.Path;
import java.util.List;

/** A store in a user's hands. As a column family, it is the default one. */
public final class StoreHandle extends FamilyHandle implements Store {
  private final Services services;
  private final Families families;
  private final Runnable closer;

  public StoreHandle(Services services, Families families, Runnable closer) {
    super(services, families.defaultFamily());
    this.services = services;
    this.families = families;
    this.closer = closer;
  }

  @Override
  public WriteBatch newBatch() {
    reads.lifecycle.checkOpen();
    return new Batch(reads, family);
  }

  @Override
  public void write(WriteBatch batch) {
    reads.lifecycle.checkWritable();
    Batch.of(batch, reads).writeTo(services.writes());
  }

  @Override
  public void sync() {
    services.maintenance().sync();
  }

  @Override
  public Snapshot snapshot() {
    reads.lifecycle.checkOpen();
    return new StoreSnapshot(reads, family, new HeldSequence(reads.timeline, reads.compactor));
  }

  @Override
  public ColumnFamily family(String name) {
    return new FamilyHandle(services, families.findOrCreate(name));
  }

  @Override
  public ColumnFamily family(String name, TableOptions options) {
    requireNonNull(options, "options");
    Family found = families.findOrCreate(name);
    found.setOptions(options);
    return new FamilyHandle(services, found);
  }

  @Override
  public List<String> familyNames() {
    return families.all().stream().map(Family::name).toList();
  }

  @Override
  public void dropFamily(String name) {
    families.drop(name);
  }

  @Override
  public void flush() {
    services.maintenance().flush();
  }

  @Override
  public void compact() {
    services.maintenance().compact(families.all());
  }

  @Override
  public void awaitCompaction() {
    services.maintenance().awaitCompaction();
  }

  @Override
  public void checkpoint(Path directory) {
    services.maintenance().checkpoint(directory.toAbsolutePath());
  }

  @Override
  public StoreStats stats() {
    return services.stats().of(families.all());
  }

  @Override
  public void close() {
    closer.run();
  }
}
