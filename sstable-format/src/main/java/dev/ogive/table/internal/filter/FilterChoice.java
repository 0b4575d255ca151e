package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import java.util.Locale;

/**
 * Why a segment has the filter that it has. Its size is fixed, so that a failed attempt to learn
 * costs the table nothing.
 *
 * @param heldOut the number of non-keys on which candidates were judged
 * @param plainBits the bits a key of the plain filter
 * @param rivalBits the bits a key of the best other candidate, or 0
 */
public record FilterChoice(int reason, int heldOut, float plainBits, float rivalBits) {
  public static final int NOT_ASKED = 0;
  public static final int NO_SAMPLE = 1;
  public static final int FEW_KEYS = 2;
  public static final int FEW_NON_KEYS = 3;
  public static final int NO_GAIN = 4;
  public static final int DENSE_IDS = 5;
  public static final int LEARNED = 6;

  String text() {
    String pattern =
        switch (reason) {
          case NOT_ASKED -> "the options ask for no learning";
          case NO_SAMPLE -> "there was no sample of misses to learn from";
          case FEW_KEYS -> "the keys are too few to pay for a model";
          case FEW_NON_KEYS -> "too few distinct misses in the key range: %1$,d could be held out";
          case NO_GAIN ->
              "no model pays on %1$,d held-out misses:"
                  + " about %3$.2f bits a key at best, against %2$.2f without one";
          case DENSE_IDS ->
              "the keys are dense ids: %3$.2f bits a key, against %2$.2f for a plain filter";
          case LEARNED ->
              "the smallest that meets the target on %1$,d held-out misses:"
                  + " %3$.2f bits a key, against %2$.2f for a plain filter";
          default -> "a later release chose it";
        };
    return String.format(Locale.ROOT, pattern, heldOut, plainBits, rivalBits);
  }

  public void write(ByteSink sink) {
    sink.putByte(reason);
    sink.putInt(heldOut);
    sink.putInt(Float.floatToIntBits(plainBits));
    sink.putInt(Float.floatToIntBits(rivalBits));
  }

  static FilterChoice read(ByteSource source) {
    return new FilterChoice(
        source.getU8(),
        source.getInt(),
        Float.intBitsToFloat(source.getInt()),
        Float.intBitsToFloat(source.getInt()));
  }
}
