package dev.ogive.table.internal.filter.scorer;

import static dev.ogive.table.internal.filter.scorer.GruScorer.BIAS;
import static dev.ogive.table.internal.filter.scorer.GruScorer.BYTE_VALUES;
import static dev.ogive.table.internal.filter.scorer.GruScorer.INPUTS;
import static dev.ogive.table.internal.filter.scorer.GruScorer.OUTPUT;
import static dev.ogive.table.internal.filter.scorer.GruScorer.PROPOSAL;
import static dev.ogive.table.internal.filter.scorer.GruScorer.RESET;
import static dev.ogive.table.internal.filter.scorer.GruScorer.ROW;
import static dev.ogive.table.internal.filter.scorer.GruScorer.WIDTH;

import dev.ogive.table.internal.model.family.AdamWeights;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Fits a {@link GruScorer} with a 32-wide embedding, by back-propagation through time. */
public final class GruTrainer {
  private static final int EMBEDDING = 32;
  private static final int BATCH_PAIRS = 32;
  private static final int EPOCHS = 10;
  private static final int MIN_BATCHES = 300;
  private static final float FIRST_STEP = 0.015f;
  private static final int ALPHABET_SAMPLE = 4096;

  private final SplittableRandom random = new SplittableRandom(1);
  private final int prefixBytes;
  private final byte[] symbols = new byte[BYTE_VALUES];
  private final int symbolCount;
  private final AdamWeights embedding;

  /** A row for each part of an embedding, then a row of biases. */
  private final AdamWeights inputWeights;

  /** Laid out as the scorer wants. Its symbol rows follow from the two above. */
  private final AdamWeights parameters;

  private final GruScorer scorer;
  private final byte[] window = new byte[KeyWindow.MAX_BYTES];
  private final float[][] states = new float[KeyWindow.MAX_BYTES + 1][WIDTH];
  private final float[][] gates = new float[KeyWindow.MAX_BYTES][ROW + WIDTH];
  private final float[] stateGradient = new float[WIDTH];
  private final float[] rowGradient = new float[ROW];

  private GruTrainer(KeyList keys, KeyList nonKeys) {
    prefixBytes = keys.commonPrefix();
    symbolCount = addSymbols(nonKeys, addSymbols(keys, 1));
    embedding = new AdamWeights(symbolCount * EMBEDDING, 0.5f, random);
    inputWeights = new AdamWeights((EMBEDDING + 1) * ROW, 0.2f, random);
    parameters = new AdamWeights(INPUTS + symbolCount * ROW, 0.25f, random);
    scorer = new GruScorer(prefixBytes, symbols, parameters.values);
  }

  /** Trains on sorted keys and on non-keys; neither list is empty. */
  public static Scorer train(KeyList keys, KeyList nonKeys) {
    GruTrainer trainer = new GruTrainer(keys, nonKeys);
    int batches = Math.max(MIN_BATCHES, EPOCHS * nonKeys.size() / BATCH_PAIRS);
    trainer.fillSymbolRows();
    for (int batch = 0; batch < batches; batch++) {
      for (int pair = 0; pair < BATCH_PAIRS; pair++) {
        trainer.addGradient(keys, 1);
        trainer.addGradient(nonKeys, 0);
      }
      trainer.descend(FIRST_STEP * (batches - batch) / batches);
    }
    return trainer.scorer;
  }

  /** Gives a symbol to each byte of a sample. Rarer bytes share symbol 0. */
  private int addSymbols(KeyList list, int firstFree) {
    int free = firstFree;
    for (int i = 0; i < ALPHABET_SAMPLE; i++) {
      int length = drawWindow(list);
      for (int at = 0; at < length && free < BYTE_VALUES; at++) {
        if (symbols[window[at] & 0xFF] == 0) {
          symbols[window[at] & 0xFF] = (byte) free++;
        }
      }
    }
    return free;
  }

  private int drawWindow(KeyList list) {
    int index = random.nextInt(list.size());
    return KeyWindow.copy(list.bytes(), list.from(index), list.to(index), prefixBytes, window);
  }

  private void addGradient(KeyList list, int label) {
    int length = drawWindow(list);
    for (int t = 0; t < length; t++) {
      scorer.step(window[t], states[t], states[t + 1], gates[t]);
    }
    float error = Activation.sigmoid(scorer.logOdds(states[length])) - label;
    if (error == 0) {
      return;
    }
    parameters.gradient[BIAS] += error;
    for (int j = 0; j < WIDTH; j++) {
      parameters.gradient[OUTPUT + j] += error * states[length][j];
      stateGradient[j] = error * parameters.values[OUTPUT + j];
    }
    for (int t = length - 1; t >= 0; t--) {
      stepBack(scorer.inputRow(window[t]), states[t], gates[t]);
    }
  }

  /** Turns the gradient of the state after a step into that of the state before it. */
  private void stepBack(int inputRow, float[] state, float[] gate) {
    float[] gradient = parameters.gradient;
    for (int j = 0; j < WIDTH; j++) {
      float update = gate[j];
      float reset = gate[RESET + j];
      float proposal = gate[ROW + j];
      float proposalGradient = stateGradient[j] * (1 - update) * (1 - proposal * proposal);
      rowGradient[j] = stateGradient[j] * (state[j] - proposal) * update * (1 - update);
      rowGradient[RESET + j] = proposalGradient * gate[PROPOSAL + j] * reset * (1 - reset);
      rowGradient[PROPOSAL + j] = proposalGradient * reset;
      gradient[inputRow + j] += rowGradient[j];
      gradient[inputRow + RESET + j] += rowGradient[RESET + j];
      gradient[inputRow + PROPOSAL + j] += proposalGradient;
      stateGradient[j] *= update;
    }
    for (int i = 0; i < WIDTH; i++) {
      float sum = 0;
      for (int j = 0; j < ROW; j++) {
        sum += rowGradient[j] * parameters.values[i * ROW + j];
        gradient[i * ROW + j] += rowGradient[j] * state[i];
      }
      stateGradient[i] += sum;
    }
  }

  private void descend(float step) {
    for (int symbol = 0; symbol < symbolCount; symbol++) {
      int row = INPUTS + symbol * ROW;
      for (int part = 0; part < EMBEDDING; part++) {
        float value = embedding.values[symbol * EMBEDDING + part];
        float sum = 0;
        for (int j = 0; j < ROW; j++) {
          sum += parameters.gradient[row + j] * inputWeights.values[part * ROW + j];
          inputWeights.gradient[part * ROW + j] += parameters.gradient[row + j] * value;
        }
        embedding.gradient[symbol * EMBEDDING + part] = sum;
      }
      for (int j = 0; j < ROW; j++) {
        inputWeights.gradient[EMBEDDING * ROW + j] += parameters.gradient[row + j];
      }
    }
    Arrays.fill(parameters.gradient, INPUTS, parameters.gradient.length, 0);
    parameters.descend(INPUTS, step);
    embedding.descend(embedding.values.length, step);
    inputWeights.descend(inputWeights.values.length, step);
    fillSymbolRows();
  }

  private void fillSymbolRows() {
    for (int symbol = 0; symbol < symbolCount; symbol++) {
      int row = INPUTS + symbol * ROW;
      System.arraycopy(inputWeights.values, EMBEDDING * ROW, parameters.values, row, ROW);
      for (int part = 0; part < EMBEDDING; part++) {
        float value = embedding.values[symbol * EMBEDDING + part];
        for (int j = 0; j < ROW; j++) {
          parameters.values[row + j] += value * inputWeights.values[part * ROW + j];
        }
      }
    }
  }
}
