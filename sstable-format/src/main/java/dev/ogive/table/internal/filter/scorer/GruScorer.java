package dev.ogive.table.internal.filter.scorer;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;

/**
 * A gated recurrent unit over the bytes of the {@link KeyWindow}. It keeps each symbol's embedding
 * already multiplied by the input weights, which saves two thirds of the work of a step.
 */
final class GruScorer implements Scorer {
  static final int KIND = 4;
  static final int WIDTH = 16;

  /** A row of weights feeds the update gates, the reset gates and the proposed state, in order. */
  static final int ROW = 3 * WIDTH;

  static final int RESET = WIDTH;
  static final int PROPOSAL = 2 * WIDTH;
  static final int BYTE_VALUES = 256;

  // The parameters are the recurrent rows, the output weights and bias, and a row for each symbol.
  static final int OUTPUT = WIDTH * ROW;
  static final int BIAS = OUTPUT + WIDTH;
  static final int INPUTS = BIAS + 1;

  private final int prefixBytes;
  private final byte[] symbols;
  private final float[] parameters;

  GruScorer(int prefixBytes, byte[] symbols, float[] parameters) {
    this.prefixBytes = prefixBytes;
    this.symbols = symbols;
    this.parameters = parameters;
  }

  @Override
  public int score(byte[] bytes, int from, int to) {
    byte[] window = new byte[KeyWindow.MAX_BYTES];
    int length = KeyWindow.copy(bytes, from, to, prefixBytes, window);
    float[] state = new float[WIDTH];
    float[] gates = new float[ROW + WIDTH];
    for (int i = 0; i < length; i++) {
      step(window[i], state, state, gates);
    }
    // Log odds from -16 to 16 span the scores.
    float score = (logOdds(state) + 16) * (1 << (SCORE_BITS - 5));
    return Math.max(0, Math.min(MAX_SCORE, (int) score));
  }

  int inputRow(byte input) {
    return INPUTS + ROW * (symbols[input & 0xFF] & 0xFF);
  }

  /**
   * Reads one byte. Leaves in {@code gates} what training needs: the update gates, the reset gates,
   * the state's share of the proposal before the reset, and the proposal.
   */
  void step(byte input, float[] state, float[] next, float[] gates) {
    float[] weights = parameters;
    for (int j = 0; j < ROW; j += 4) {
      // Four sums at once hide the latency of an addition.
      float a = 0;
      float b = 0;
      float c = 0;
      float d = 0;
      for (int i = 0; i < WIDTH; i++) {
        a += state[i] * weights[i * ROW + j];
        b += state[i] * weights[i * ROW + j + 1];
        c += state[i] * weights[i * ROW + j + 2];
        d += state[i] * weights[i * ROW + j + 3];
      }
      gates[j] = a;
      gates[j + 1] = b;
      gates[j + 2] = c;
      gates[j + 3] = d;
    }
    int row = inputRow(input);
    for (int j = 0; j < PROPOSAL; j++) {
      gates[j] = Activation.sigmoid(weights[row + j] + gates[j]);
    }
    for (int j = 0; j < WIDTH; j++) {
      float proposal =
          Activation.tanh(weights[row + PROPOSAL + j] + gates[RESET + j] * gates[PROPOSAL + j]);
      gates[ROW + j] = proposal;
      next[j] = proposal + gates[j] * (state[j] - proposal);
    }
  }

  float logOdds(float[] state) {
    float sum = parameters[BIAS];
    for (int j = 0; j < WIDTH; j++) {
      sum += state[j] * parameters[OUTPUT + j];
    }
    return sum;
  }

  @Override
  public int precisionBits() {
    return SCORE_BITS;
  }

  @Override
  public String name() {
    return "GRU";
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(12)
        + HeapSize.ofArray(BYTE_VALUES, 1)
        + HeapSize.ofArray(parameters.length, Float.BYTES);
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(KIND);
    sink.putU16(prefixBytes);
    sink.putSized(symbols);
    sink.putVarint(parameters.length);
    for (float parameter : parameters) {
      sink.putInt(Float.floatToIntBits(parameter));
    }
  }

  static GruScorer read(ByteSource source) {
    int prefixBytes = source.getU16();
    byte[] symbols = source.getSized();
    float[] parameters = new float[source.getCount(Float.BYTES)];
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = Float.intBitsToFloat(source.getInt());
    }
    MalformedException.check(symbols.length == BYTE_VALUES, "a GRU has no such alphabet");
    GruScorer scorer = new GruScorer(prefixBytes, symbols, parameters);
    for (int input = 0; input < BYTE_VALUES; input++) {
      MalformedException.check(
          scorer.inputRow((byte) input) + ROW <= parameters.length, "a GRU symbol has no weights");
    }
    return scorer;
  }
}
