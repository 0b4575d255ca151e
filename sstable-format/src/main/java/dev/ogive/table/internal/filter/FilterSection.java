package dev.ogive.table.internal.filter;

import static java.util.stream.Collectors.joining;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A table's filter: a segment, then for each further segment its lowest key and the segment.
 * docs/filters.md has the bytes.
 */
final class FilterSection implements KeyFilter {
  private final Segment[] segments;

  /** Boundary i is the lowest key of segment i + 1. */
  private final byte[][] boundaries;

  private FilterSection(Segment[] segments, byte[][] boundaries) {
    this.segments = segments;
    this.boundaries = boundaries;
  }

  static KeyFilter read(byte[] section) {
    ByteSource source = new ByteSource(section);
    List<Segment> segments = new ArrayList<>();
    List<byte[]> boundaries = new ArrayList<>();
    segments.add(Segment.read(source));
    // A count at the end lets the writer stream, and still shows a section that was cut short.
    while (source.remaining() > Integer.BYTES) {
      boundaries.add(source.getSized());
      segments.add(Segment.read(source));
    }
    MalformedException.check(source.getInt() == segments.size(), "filter segments are missing");
    return segments.size() == 1
        ? segments.get(0)
        : new FilterSection(segments.toArray(new Segment[0]), boundaries.toArray(new byte[0][]));
  }

  private Segment segmentOf(byte[] key) {
    int low = 0;
    int high = boundaries.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Arrays.compareUnsigned(key, boundaries[middle]) < 0) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return segments[low];
  }

  @Override
  public boolean mayContain(byte[] key, long hash) {
    return segmentOf(key).mayContain(key, hash);
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(8)
        + HeapSize.ofArray(segments.length, Integer.BYTES)
        + HeapSize.ofArray(boundaries.length, Integer.BYTES)
        + Arrays.stream(segments).mapToLong(Segment::memoryBytes).sum()
        + Arrays.stream(boundaries).mapToLong(key -> HeapSize.ofArray(key.length, 1)).sum();
  }

  @Override
  public FilterReport report() {
    List<FilterReport> reports = Arrays.stream(segments).map(Segment::report).toList();
    return new FilterReport(
        reports.stream().map(FilterReport::kind).distinct().collect(joining(" + ")),
        "in the first of " + segments.length + " key ranges, " + reports.get(0).reason(),
        reports.stream().mapToDouble(FilterReport::expectedRate).max().orElseThrow(),
        reports.stream().mapToLong(FilterReport::modelBytes).sum());
  }

  @Override
  public Optional<KeyScore> score(byte[] key) {
    return segmentOf(key).score(key);
  }

  @Override
  public List<ScoreRegion> regions() {
    return Arrays.stream(segments).flatMap(segment -> segment.regions().stream()).toList();
  }
}
