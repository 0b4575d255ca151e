package dev.ogive.rocksdb.internal.table;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyError;

/**
 * Decompresses blocks. Every compressed block starts with its plain size as a varint. Each codec
 * has a class of its own, so that its library is loaded only when a block needs it.
 */
final class BlockCodec {
  static final int NONE = 0;
  static final byte[] NO_DICTIONARY = {};

  private static final int MAX_PLAIN_BYTES = Integer.MAX_VALUE - (1 << 20);

  private BlockCodec() {}

  /** Returns the contents of a block that is given with its trailer. */
  static ByteBuffer decode(byte[] stored, byte[] dictionary) {
    return decode(stored, stored.length, dictionary);
  }

  /**
   * The block fills the array's first bytes. If it is not compressed, the result wraps the array.
   */
  static ByteBuffer decode(byte[] stored, int length, byte[] dictionary) {
    int end = length - BlockHandle.TRAILER_BYTES;
    int code = stored[end] & 0xFF;
    if (code == NONE) {
      return ByteBuffer.wrap(stored, 0, end).order(LITTLE_ENDIAN);
    }
    ByteSource source = new ByteSource(stored, 0, end);
    Input input = new Input(stored, source.getVarint(), end - source.remaining(), end);
    byte[] plain =
        switch (code) {
          case 1 -> SnappyBlocks.decode(input);
          case 2 -> ZlibBlocks.decode(input, dictionary);
          case 3 -> throw new UnknownFeatureException("BZip2 compression");
          case 4, 5 -> Lz4Blocks.decode(input, dictionary);
          case 6 -> throw new UnknownFeatureException("Xpress compression");
          case 7, 0x40 -> ZstdBlocks.decode(input, dictionary);
          default -> throw new UnknownFeatureException("compression type " + code);
        };
    return ByteBuffer.wrap(plain).order(LITTLE_ENDIAN);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Input(byte[] bytes, long plainBytes, int from, int to) {
    int length() {
      return to - from;
    }

    /** Refuses a size that the codec could not reach, before anything is allocated for it. */
    int checkedPlainBytes(int bestRatio) {
      MalformedException.check(
          plainBytes >= 0 && plainBytes <= Math.min(MAX_PLAIN_BYTES, (long) length() * bestRatio),
          "it claims more bytes than it can hold");
      return (int) plainBytes;
    }

    void checkProduced(int bytes) {
      MalformedException.check(bytes == plainBytes, "it decompresses to the wrong size");
    }
  }

  private static MalformedException failure(String codec, Exception cause) {
    return new MalformedException(codec + " cannot decompress it (" + cause.getMessage() + ")");
  }

  private static final class SnappyBlocks {
    private static final int BEST_RATIO = 22;

    static byte[] decode(Input input) {
      byte[] plain = new byte[input.checkedPlainBytes(BEST_RATIO)];
      try {
        // The library trusts its own reading of the size, so it must agree with the array's.
        input.checkProduced(Snappy.uncompressedLength(input.bytes, 0, input.to));
        Snappy.uncompress(input.bytes, 0, input.to, plain, 0);
        return plain;
      } catch (IOException e) {
        throw failure("Snappy", e);
      } catch (SnappyError e) {
        throw new LinkageError("Snappy's native library cannot be loaded", e);
      }
    }
  }

  private static final class ZlibBlocks {
    private static final int BEST_RATIO = 1032;

    static byte[] decode(Input input, byte[] dictionary) {
      byte[] plain = new byte[input.checkedPlainBytes(BEST_RATIO)];
      Inflater inflater = new Inflater(true);
      try {
        if (dictionary.length > 0) {
          inflater.setDictionary(dictionary);
        }
        inflater.setInput(input.bytes, input.from, input.length());
        input.checkProduced(inflater.inflate(plain) + inflater.inflate(new byte[1]));
        MalformedException.check(inflater.finished(), "its zlib stream is cut short");
        return plain;
      } catch (DataFormatException e) {
        throw failure("zlib", e);
      } finally {
        inflater.end();
      }
    }
  }

  private static final class Lz4Blocks {
    private static final LZ4SafeDecompressor LZ4 = LZ4Factory.fastestInstance().safeDecompressor();
    private static final int BEST_RATIO = 255;
    private static final int WINDOW_BYTES = 64 << 10;
    private static final int LONG_RUN = 15;

    static byte[] decode(Input input, byte[] dictionary) {
      int plainBytes = input.checkedPlainBytes(BEST_RATIO);
      int history = Math.min(dictionary.length, WINDOW_BYTES);
      Input whole = history == 0 ? input : withHistory(input, dictionary, history);
      byte[] plain = new byte[history + plainBytes];
      try {
        whole.checkProduced(LZ4.decompress(whole.bytes, whole.from, whole.length(), plain, 0));
      } catch (LZ4Exception e) {
        throw failure("LZ4", e);
      }
      return history == 0 ? plain : Arrays.copyOfRange(plain, history, plain.length);
    }

    /** The library takes no dictionary, so its end is put in front of the first literals. */
    private static Input withHistory(Input input, byte[] dictionary, int history) {
      ByteSource source = new ByteSource(input.bytes, input.from, input.to);
      int token = source.getU8();
      long literals = (long) token >>> 4;
      for (int more = literals == LONG_RUN ? 255 : 0; more == 255; literals += more) {
        more = source.getU8();
      }
      literals += history;

      ByteSink sink = new ByteSink();
      sink.putByte((int) Math.min(literals, LONG_RUN) << 4 | (token & 0xF));
      for (long rest = literals - LONG_RUN; rest >= 0; rest -= 255) {
        sink.putByte((int) Math.min(rest, 255));
      }
      sink.put(dictionary, dictionary.length - history, history);
      sink.put(input.bytes, input.to - source.remaining(), source.remaining());
      return new Input(sink.array(), history + input.plainBytes, 0, sink.size());
    }
  }

  private static final class ZstdBlocks {
    private static final int BEST_RATIO = 32 << 10;

    static byte[] decode(Input input, byte[] dictionary) {
      byte[] plain = new byte[input.checkedPlainBytes(BEST_RATIO)];
      try (ZstdDecompressCtx context = new ZstdDecompressCtx()) {
        if (dictionary.length > 0) {
          context.loadDict(dictionary);
        }
        input.checkProduced(
            context.decompressByteArray(
                plain, 0, plain.length, input.bytes, input.from, input.length()));
        return plain;
      } catch (ZstdException e) {
        throw failure("Zstandard", e);
      }
    }
  }
}
