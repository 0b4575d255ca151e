package dev.ogive.cli.report;

import dev.ogive.cli.text.DataType;
import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import dev.ogive.table.internal.bytes.Bytes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Places sorted keys on a line from 0 to 1. A key is read as a number, after the prefix that all
 * share; in text, each position counts only the characters in use there.
 */
final class KeyAxis {
  private static final int DIGITS = 48;
  private static final int LABEL_CHARS = 30;

  private final List<byte[]> keys;
  private final int shared;
  private final boolean text;

  KeyAxis(List<byte[]> keys) {
    this.keys = keys;
    byte[] first = keys.get(0);
    byte[] last = keys.get(keys.size() - 1);
    shared = Bytes.commonPrefix(first, 0, first.length, last, 0, last.length);
    text = keys.stream().allMatch(Escapes::readsAsText);
  }

  double[] places() {
    double[] places = new double[keys.size()];
    double weight = 1;
    for (int at = shared; at < shared + DIGITS; at++) {
      BitSet used = new BitSet();
      used.set(1, text ? 1 : 257);
      for (byte[] key : keys) {
        used.set(digit(key, at));
      }
      weight /= used.cardinality();
      for (int i = 0; i < places.length; i++) {
        places[i] += weight * used.get(0, digit(keys.get(i), at)).cardinality();
      }
    }
    double low = places[0];
    double span = places[places.length - 1] - low;
    return Arrays.stream(places).map(place -> Units.ratio(place - low, span)).toArray();
  }

  /** The end of a key sorts before any byte. */
  private static int digit(byte[] key, int at) {
    return at < key.length ? (key[at] & 0xFF) + 1 : 0;
  }

  Plot label(Plot plot) {
    return plot.label(0, label(keys.get(0))).label(1, label(keys.get(keys.size() - 1)));
  }

  private String label(byte[] key) {
    if (!text && key.length == Long.BYTES) {
      return DataType.U64.format(key);
    }
    int from = Math.max(0, shared - LABEL_CHARS / 3);
    while (text && from > 0 && from < key.length && (key[from] & 0xC0) == 0x80) {
      from--;
    }
    byte[] end = Arrays.copyOfRange(key, from, key.length);
    String shown = text ? Escapes.escape(end) : Escapes.hex(end);
    if (shown.codePointCount(0, shown.length()) > LABEL_CHARS) {
      shown = shown.substring(0, shown.offsetByCodePoints(0, LABEL_CHARS)) + "…";
    }
    return from > 0 ? "…" + shown : shown;
  }
}
