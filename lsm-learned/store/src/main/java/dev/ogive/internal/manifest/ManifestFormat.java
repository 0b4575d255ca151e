package dev.ogive.internal.manifest;

import static dev.ogive.table.internal.bytes.MalformedException.check;
import static java.util.Objects.requireNonNull;

import dev.ogive.internal.manifest.Manifest.FamilyEntry;
import dev.ogive.internal.manifest.Manifest.Logs;
import dev.ogive.internal.manifest.Manifest.TableEntry;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.entry.Limits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Encodes and parses a {@link Manifest}. Numbers without a type are varints.
 *
 * <pre>
 * manifest = magic:8  version:u32  nextFileNumber  firstLog  flushedSequence  nextFamilyId
 *            count  family*  logs  crc:u32
 * family   = id  name:sized  count  table*
 * table    = number  level  fileBytes  sequenceBase  summary
 * summary  = fingerprint:u32  newestSequence  from:sized  to:sized
 * logs     = chain:u64  syncedSequence  count  number*
 * </pre>
 *
 * Format 1 has neither summaries nor logs.
 */
public final class ManifestFormat {
  /** Room for half a million tables with the longest bounds, and millions with usual ones. */
  static final int MAX_BYTES = 256 << 20;

  /** Both leave room for the logs that follow a manifest. */
  private static final long MAX_FILE_NUMBER = 9_999_999_999_999_999L;

  private static final long MAX_FLUSHED_SEQUENCE = Limits.MAX_SEQUENCE / 2;

  private static final byte[] MAGIC = {'O', 'G', 'I', 'V', 'E', 'M', 'A', 'N'};
  private static final int VERSION = 2;
  private static final int HEADER_BYTES = MAGIC.length + Integer.BYTES;

  private ManifestFormat() {}

  public static byte[] encode(Manifest manifest) {
    ByteSink out = new ByteSink();
    out.put(MAGIC, 0, MAGIC.length);
    out.putInt(VERSION);
    out.putVarint(manifest.nextFileNumber());
    out.putVarint(manifest.logs().first());
    out.putVarint(manifest.flushedSequence());
    out.putVarint(manifest.nextFamilyId());
    out.putVarint(manifest.families().size());
    for (FamilyEntry family : manifest.families()) {
      out.putVarint(family.id());
      out.putText(family.name());
      out.putVarint(family.tables().size());
      for (TableEntry table : family.tables()) {
        out.putVarint(table.number());
        out.putVarint(table.level());
        out.putVarint(table.fileBytes());
        out.putVarint(table.sequenceBase());
        TableSummary summary = requireNonNull(table.summary());
        out.putInt(summary.fingerprint());
        out.putVarint(summary.newestSequence());
        out.putSized(summary.from());
        out.putSized(summary.to());
      }
    }
    out.putLong(manifest.logs().chain());
    out.putVarint(manifest.logs().syncedSequence());
    out.putVarint(manifest.logs().needed().size());
    manifest.logs().needed().forEach(out::putVarint);
    out.putInt(Bytes.checksum(out.array(), 0, out.size()));
    return out.toArray();
  }

  /** Parses the bytes of {@code file}, which is only named in errors. */
  public static Manifest parse(byte[] bytes, Path file) {
    int wrongMagicBytes = 0;
    for (int i = 0; i < Math.min(bytes.length, MAGIC.length); i++) {
      wrongMagicBytes += bytes[i] == MAGIC[i] || bytes[i] == 0 ? 0 : 1;
    }
    if (wrongMagicBytes > MAGIC.length / 2) {
      throw new ForeignFileException(file, "an Ogive manifest");
    }
    int end = bytes.length - Integer.BYTES;
    if (end < HEADER_BYTES || Bytes.getInt(bytes, end) != Bytes.checksum(bytes, 0, end)) {
      throw new CorruptionException(file, "manifest", 0, "its checksum does not match");
    }
    int version = Bytes.getInt(bytes, MAGIC.length);
    if (version < 1 || version > VERSION) {
      throw new UnsupportedFormatException(
          file, "manifest format " + Integer.toUnsignedString(version));
    }
    ByteSource in = new ByteSource(bytes, HEADER_BYTES, end);
    try {
      return parseBody(in, version);
    } catch (MalformedException e) {
      throw new CorruptionException(
          file, "manifest", end - in.remaining(), String.valueOf(e.getMessage()), e);
    }
  }

  private static Manifest parseBody(ByteSource in, int version) {
    long nextFileNumber = number(in, MAX_FILE_NUMBER);
    long firstLog = number(in, nextFileNumber);
    long flushedSequence = number(in, MAX_FLUSHED_SEQUENCE);
    int nextFamilyId = (int) number(in, Integer.MAX_VALUE);
    List<FamilyEntry> families = new ArrayList<>();
    Set<String> names = new HashSet<>();
    Set<Long> numbers = new HashSet<>();
    int previousId = -1;
    for (int familiesLeft = in.getCount(3); familiesLeft > 0; familiesLeft--) {
      int id = (int) number(in, nextFamilyId - 1L);
      String name = in.getText();
      check(id > previousId && names.add(name), "a column family is listed twice");
      previousId = id;
      List<TableEntry> tables = new ArrayList<>();
      for (int tablesLeft = in.getCount(4); tablesLeft > 0; tablesLeft--) {
        long number = number(in, nextFileNumber - 1);
        check(numbers.add(number), "a table is listed twice");
        int level = (int) number(in, Manifest.LEVELS - 1);
        long fileBytes = number(in, Long.MAX_VALUE);
        long sequenceBase = number(in, flushedSequence);
        TableSummary summary = version == 1 ? null : parseSummary(in, flushedSequence);
        tables.add(new TableEntry(number, level, fileBytes, sequenceBase, summary));
      }
      families.add(new FamilyEntry(id, name, List.copyOf(tables)));
    }
    check(
        !families.isEmpty() && families.get(0).id() == Manifest.DEFAULT_FAMILY_ID,
        "the default column family is missing");
    Logs logs = version == 1 ? Logs.ofFormat1(firstLog) : parseLogs(in, firstLog, nextFileNumber);
    check(
        logs.syncedSequence() <= flushedSequence || !logs.needed().isEmpty(),
        "it has synced writes in no table and no log");
    check(in.remaining() == 0, "bytes follow its end");
    return new Manifest(nextFileNumber, flushedSequence, logs, nextFamilyId, List.copyOf(families));
  }

  private static TableSummary parseSummary(ByteSource in, long flushedSequence) {
    return new TableSummary(in.getInt(), number(in, flushedSequence), in.getSized(), in.getSized());
  }

  private static Logs parseLogs(ByteSource in, long firstLog, long nextFileNumber) {
    long chain = in.getLong();
    long syncedSequence = number(in, Limits.MAX_SEQUENCE);
    List<Long> needed = new ArrayList<>();
    long previous = firstLog - 1;
    for (int left = in.getCount(1); left > 0; left--) {
      long number = number(in, nextFileNumber - 1);
      check(number > previous, "its logs are out of order");
      needed.add(number);
      previous = number;
    }
    return new Logs(firstLog, chain, List.copyOf(needed), syncedSequence);
  }

  private static long number(ByteSource in, long limit) {
    long number = in.getVarint();
    check(number >= 0 && number <= limit, "a number is past its limit");
    return number;
  }
}
