package dev.ogive.table.internal.file;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.ArrayList;
import java.util.List;

/** The section of range tombstones: a count, then each one's two keys and sequence. */
public final class RangeTombstones {
  private RangeTombstones() {}

  public static byte[] encode(List<RangeTombstone> tombstones) {
    ByteSink out = new ByteSink();
    out.putVarint(tombstones.size());
    for (RangeTombstone tombstone : tombstones) {
      out.putSized(tombstone.from());
      out.putSized(tombstone.to());
      out.putVarint(tombstone.sequence());
    }
    return out.toArray();
  }

  static List<RangeTombstone> decode(ByteSource in, long sequenceBase) {
    List<RangeTombstone> tombstones = new ArrayList<>();
    for (int left = in.getCount(3); left > 0; left--) {
      byte[] from = in.getSized();
      byte[] to = in.getSized();
      long sequence = in.getVarint();
      MalformedException.check(
          sequence >= 0 && sequence <= Limits.MAX_SEQUENCE, "a sequence is out of range");
      tombstones.add(new RangeTombstone(from, to, sequenceBase + sequence));
    }
    return List.copyOf(tombstones);
  }
}
