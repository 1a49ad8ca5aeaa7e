package dev.terrace.internal.partition;

import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.Scope;

/**
 * Sorts indices by decreasing key, stably and off the heap. Long ranges are spread over buckets of
 * equal width first; merge sort does the rest and bounds the time by n log n. Threads may sort
 * disjoint ranges at once.
 */
public final class Sorter {
  /** Off-heap bytes for each position. */
  public static final int BYTES_PER_POSITION = 2 * Double.BYTES + Integer.BYTES;

  private static final int INSERTION_LIMIT = 24;
  private static final int BUCKET_THRESHOLD = 96;
  private static final int MAX_BUCKETS = 16384;
  private static final int BUCKET_DEPTH = 6;

  private final Doubles keys;
  private final Doubles spareKeys;
  private final Ints spareIds;

  /** Makes room for positions below {@code capacity}. */
  public Sorter(Scope scope, int capacity) {
    keys = scope.doubles(capacity);
    spareKeys = scope.doubles(capacity);
    spareIds = scope.ints(capacity);
  }

  /** The key at each position: fill it before {@link #sort}, which moves keys along with ids. */
  public Doubles keys() {
    return keys;
  }

  /** Sorts {@code ids[from, to)} by decreasing {@code keyOfId[id]}. */
  public void sortBy(Doubles keyOfId, Ints ids, int from, int to) {
    for (int position = from; position < to; position++) {
      keys.set(position, keyOfId.get(ids.get(position)));
    }
    sort(ids, from, to);
  }

  /** Sorts {@code ids[from, to)} by decreasing {@link #keys}. */
  public void sort(Ints ids, int from, int to) {
    sort(ids, from, to, BUCKET_DEPTH);
  }

  private void sort(Ints ids, int from, int to, int depth) {
    if (to - from < BUCKET_THRESHOLD || depth == 0) {
      mergeSort(ids, from, to);
      return;
    }
    double highest = keys.get(from);
    double lowest = highest;
    for (int position = from + 1; position < to; position++) {
      double key = keys.get(position);
      highest = key > highest ? key : highest;
      lowest = key < lowest ? key : lowest;
    }
    int buckets = Math.min(MAX_BUCKETS, (to - from) / 2);
    double perUnit = (buckets - 1) / (highest - lowest);
    if (Double.isInfinite(perUnit) || perUnit == 0) {
      mergeSort(ids, from, to);
      return;
    }
    int start = from;
    for (int end : spread(ids, from, to, buckets, highest, perUnit)) {
      sort(ids, start, end, depth - 1);
      start = end;
    }
  }

  /** Groups the range by bucket and returns where each bucket ends. */
  private int[] spread(Ints ids, int from, int to, int buckets, double highest, double perUnit) {
    int[] next = new int[buckets];
    for (int position = from; position < to; position++) {
      double key = keys.get(position);
      spareKeys.set(position, key);
      spareIds.set(position, ids.get(position));
      next[(int) ((highest - key) * perUnit)]++;
    }
    int start = from;
    for (int bucket = 0; bucket < buckets; bucket++) {
      int count = next[bucket];
      next[bucket] = start;
      start += count;
    }
    for (int position = from; position < to; position++) {
      double key = spareKeys.get(position);
      int target = next[(int) ((highest - key) * perUnit)]++;
      keys.set(target, key);
      ids.set(target, spareIds.get(position));
    }
    return next;
  }

  private void mergeSort(Ints ids, int from, int to) {
    if (to - from <= INSERTION_LIMIT) {
      insertionSort(ids, from, to);
      return;
    }
    int middle = (from + to) >>> 1;
    mergeSort(ids, from, middle);
    mergeSort(ids, middle, to);
    if (keys.get(middle - 1) < keys.get(middle)) {
      merge(ids, from, middle, to);
    }
  }

  private void merge(Ints ids, int from, int middle, int to) {
    for (int position = from; position < middle; position++) {
      spareKeys.set(position, keys.get(position));
      spareIds.set(position, ids.get(position));
    }
    int left = from;
    int right = middle;
    for (int target = from; left < middle; target++) {
      if (right < to && keys.get(right) > spareKeys.get(left)) {
        keys.set(target, keys.get(right));
        ids.set(target, ids.get(right++));
      } else {
        keys.set(target, spareKeys.get(left));
        ids.set(target, spareIds.get(left++));
      }
    }
  }

  private void insertionSort(Ints ids, int from, int to) {
    for (int position = from + 1; position < to; position++) {
      double key = keys.get(position);
      int id = ids.get(position);
      int hole = position;
      while (hole > from && keys.get(hole - 1) < key) {
        keys.set(hole, keys.get(hole - 1));
        ids.set(hole, ids.get(hole - 1));
        hole--;
      }
      keys.set(hole, key);
      ids.set(hole, id);
    }
  }
}
