package dev.ogive.internal.handle;

import static java.util.Objects.requireNonNull;

import dev.ogive.ColumnFamily;
import dev.ogive.StoreStats;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.maintenance.Maintenance;
import dev.ogive.table.internal.entry.Limits;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/** A column family in a user's hands. */
public class FamilyHandle extends FamilyReader implements ColumnFamily {
  /** What a handle passes its calls on to. One store has one. */
  public record Services(Reads reads, Writes writes, Maintenance maintenance, StatsSource stats) {}

  private final Services services;

  public FamilyHandle(Services services, Family family) {
    super(services.reads, family, null);
    this.services = services;
  }

  /** The live family behind a handle, which must be of the store that has these readers. */
  static Family familyOf(ColumnFamily handle, Reads reads) {
    if (requireNonNull(handle, "family") instanceof FamilyHandle own && own.reads.equals(reads)) {
      own.family.checkLive();
      return own.family;
    }
    throw new IllegalArgumentException(
        "The column family '" + handle.name() + "' belongs to another store");
  }

  @Override
  public final String name() {
    return family.name();
  }

  @Override
  public final void put(byte[] key, byte[] value) {
    Limits.checkValue(requireNonNull(value, "value").length);
    services.writes.write(family, checked(key), value, null);
  }

  @Override
  public final void put(byte[] key, ByteBuffer value) {
    Limits.checkValue(requireNonNull(value, "value").remaining());
    services.writes.write(family, checked(key), null, value);
  }

  @Override
  public final void delete(byte[] key) {
    services.writes.write(family, checked(key), null, null);
  }

  private static byte[] checked(byte[] key) {
    Limits.checkKey(requireNonNull(key, "key").length);
    return key;
  }

  @Override
  public final void deleteRange(byte[] from, byte[] to) {
    new Batch(reads, family).deleteRange(from, to).writeTo(services.writes);
  }

  @Override
  public final void ingest(List<Path> tables) {
    services.maintenance.ingest(family, tables, false);
  }

  @Override
  public final void ingestByMoving(List<Path> tables) {
    services.maintenance.ingest(family, tables, true);
  }

  @Override
  public void compact() {
    family.checkLive();
    services.maintenance.compact(List.of(family));
  }

  @Override
  public StoreStats stats() {
    family.checkLive();
    return services.stats.of(List.of(family));
  }
}
