package dev.ogive.internal.log;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.Arrays;

/** Steps through encoded {@link Operations} in place. Bad bytes are a MalformedException. */
public final class OperationReader {
  /** A kind, a key, and three varints of any length. */
  static final int MAX_BYTES_BEFORE_VALUE = 1 + Limits.MAX_KEY_BYTES + 3 * 10;

  private final byte[] bytes;
  private final ByteSource source;
  private final boolean disposable;
  private int kind;
  private int family;
  private int keyOffset;
  private int keyLength;
  private int valueOffset;
  private int valueLength;

  public OperationReader(byte[] bytes, int from, int to) {
    this(bytes, from, to, false);
  }

  OperationReader(byte[] bytes, int from, int to, boolean disposable) {
    this.bytes = bytes;
    this.disposable = disposable;
    source = new ByteSource(bytes, from, to);
  }

  /** The length of the operation that starts at {@code from}, whose value need not be there. */
  static int lengthOfFirst(byte[] bytes, int from, int to) {
    OperationReader reader = new OperationReader(bytes, from, to);
    reader.readUpToValue();
    return to - from - reader.source.remaining() + reader.valueLength;
  }

  public boolean next() {
    if (source.remaining() == 0) {
      return false;
    }
    readUpToValue();
    valueOffset = source.skip(valueLength);
    return true;
  }

  private void readUpToValue() {
    kind = source.getU8();
    MalformedException.check(
        kind >= Operations.PUT && kind <= Operations.DELETE_RANGE, "an operation is of no kind");
    family = number(Integer.MAX_VALUE);
    keyLength = number(Limits.MAX_KEY_BYTES);
    keyOffset = source.skip(keyLength);
    valueLength =
        switch (kind) {
          case Operations.PUT -> number(Limits.MAX_VALUE_BYTES);
          case Operations.DELETE_RANGE -> number(Limits.MAX_KEY_BYTES);
          default -> 0;
        };
  }

  private int number(int limit) {
    long number = source.getVarint();
    MalformedException.check(number >= 0 && number <= limit, "a number is past its limit");
    return (int) number;
  }

  public int kind() {
    return kind;
  }

  public int family() {
    return family;
  }

  public byte[] bytes() {
    return bytes;
  }

  /** Whether {@link #bytes} holds this operation alone, and may be kept and overwritten. */
  public boolean isDisposable() {
    return disposable;
  }

  public int keyOffset() {
    return keyOffset;
  }

  public int keyLength() {
    return keyLength;
  }

  public int valueOffset() {
    return valueOffset;
  }

  public int valueLength() {
    return valueLength;
  }

  public RangeTombstone rangeTombstone(long sequence) {
    byte[] from = Arrays.copyOfRange(bytes, keyOffset, keyOffset + keyLength);
    byte[] to = Arrays.copyOfRange(bytes, valueOffset, valueOffset + valueLength);
    MalformedException.check(Arrays.compareUnsigned(from, to) < 0, "a deleted range is empty");
    return new RangeTombstone(from, to, sequence);
  }
}
