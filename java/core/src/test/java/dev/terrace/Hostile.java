package dev.terrace;

import com.google.common.graph.MutableValueGraph;
import com.google.common.graph.ValueGraph;
import com.google.common.graph.ValueGraphBuilder;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes arguments of any type that the API takes: often fit for {@link #SIZE} nodes, often not. */
final class Hostile {
  static final int SIZE = 6;

  /** What a callback throws. It must reach the caller as it is. */
  static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static final double[] DOUBLES = {
    Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 1e308, -1e308, -1, 0x1p53
  };
  private static final double[] EXTREMES = {
    0, -0.0, Double.MIN_VALUE, Double.MIN_NORMAL, 1e-200, 1e-100, 1e-50, 1e-20, 1e20, 1e50, 1e100
  };
  private static final int[] INTS = {
    Integer.MIN_VALUE, -1, 0, SIZE, 8, 26, 1 << 30, Integer.MAX_VALUE
  };

  private static final List<String> AXES = List.of("", "X", "yx", "XC", "XX", "Q", "CYX", "TSCZYX");

  private final Random random;
  private final List<Object> made;
  private final Map<Class<?>, Supplier<Object>> makers = new HashMap<>();

  /** Arguments of the API's own types come from {@code made}. */
  Hostile(Random random, List<Object> made) {
    this.random = random;
    this.made = made;
    makers.put(int.class, () -> integer(random));
    makers.put(long.class, () -> (long) integer(random));
    makers.put(boolean.class, random::nextBoolean);
    makers.put(String.class, () -> AXES.get(random.nextInt(AXES.size())));
    makers.put(Object.class, () -> integer(random));
    makers.put(double.class, () -> number(random));
    makers.put(float.class, () -> (float) number(random));
    makers.put(BitSet.class, () -> Example.set(random.nextInt(80) & random.nextInt(128)));
    makers.put(DoubleBuffer.class, this::doubleBuffer);
    makers.put(FloatBuffer.class, () -> FloatBuffer.wrap((float[]) make(float[].class)));
    makers.put(Duration.class, this::duration);
    makers.put(ValueGraph.class, this::valueGraph);
    makers.put(NoiseModel.class, () -> NoiseModel.of(random.nextInt(3), random.nextInt(3)));
    makers.put(
        AutoLambda.class,
        () ->
            made.stream()
                .filter(AutoLambda.class::isInstance)
                .findAny()
                .orElseGet(() -> AutoLambda.of(Grid.of(0), new double[0])));
    addCallbacks();
  }

  Object make(Type type) {
    if (type instanceof ParameterizedType generic) {
      return generic.getRawType() == List.class
          ? list(generic.getActualTypeArguments()[0])
          : make(generic.getRawType());
    }
    Class<?> raw = type instanceof Class<?> known ? known : Object.class;
    if (makers.containsKey(raw)) {
      return makers.get(raw).get();
    }
    if (raw.isArray()) {
      return array(raw.getComponentType());
    }
    List<?> choices =
        raw.isEnum()
            ? List.of(raw.getEnumConstants())
            : made.stream().filter(raw::isInstance).toList();
    return choices.get(random.nextInt(choices.size()));
  }

  private void addCallbacks() {
    makers.put(Grid.EdgeWeights.class, () -> (Grid.EdgeWeights) (from, to) -> number(random));
    makers.put(IntToDoubleFunction.class, this::ofCount);
    makers.put(
        LongToDoubleFunction.class,
        () -> {
          IntToDoubleFunction g = ofCount();
          return (LongToDoubleFunction) node -> g.applyAsDouble((int) node);
        });
    makers.put(
        ToDoubleFunction.class,
        () -> {
          IntToDoubleFunction g = ofCount();
          return (ToDoubleFunction<BitSet>) set -> g.applyAsDouble(set.cardinality());
        });
    makers.put(
        DoubleUnaryOperator.class,
        () -> {
          double scale = number(random);
          double power = random.nextInt(5) / 3.0;
          return (DoubleUnaryOperator) t -> scale * Math.pow(t, power);
        });
    makers.put(
        Function.class,
        () -> {
          IntToDoubleFunction g = ofCount();
          int extra = random.nextInt(8) / 7;
          return (Function<int[], double[]>)
              order ->
                  IntStream.range(0, order.length + extra)
                      .mapToDouble(k -> g.applyAsDouble(k + 1) - g.applyAsDouble(k))
                      .toArray();
        });
    makers.put(
        SfmOracle.class,
        () -> {
          int mask = random.nextInt(80);
          return (SfmOracle) (u, above, block) -> mask > 74 ? fail() : Example.set(mask);
        });
    makers.put(
        BooleanSupplier.class,
        () ->
            List.<BooleanSupplier>of(() -> true, () -> false, Hostile::fail)
                .get(random.nextInt(3)));
    makers.put(Consumer.class, this::listener);
  }

  /** Concave, convex, or throwing. */
  private IntToDoubleFunction ofCount() {
    double scale = number(random);
    int kind = random.nextInt(6);
    return k ->
        kind == 0 && k == 3 ? Hostile.<Double>fail() : scale * (kind == 1 ? k * k : Math.sqrt(k));
  }

  /** Throws, or uses a solver from inside a solve: often the very one that is solving. */
  private Consumer<Object> listener() {
    int kind = random.nextInt(4);
    boolean[] inside = {false};
    return report -> {
      if (kind == 0) {
        fail();
      } else if (!inside[0]) {
        inside[0] = true;
        try {
          reenter(kind);
        } finally {
          inside[0] = false;
        }
      }
    };
  }

  private void reenter(int kind) {
    for (Object target : new ArrayList<>(made)) {
      if (target instanceof Denoiser denoiser) {
        List.<Runnable>of(
                denoiser::close, denoiser::cancel, () -> denoiser.solve(new double[SIZE], 1))
            .get(kind - 1)
            .run();
      } else if (target instanceof ImageDenoiser image) {
        ImageData data = ImageData.of(new double[SIZE]);
        List.<Runnable>of(image::close, image::cancel, () -> image.solveInto(data, 1, data))
            .get(kind - 1)
            .run();
      } else if (target instanceof FlowSolver network) {
        List.<Runnable>of(network::close, network::cancel, network::solve).get(kind - 1).run();
      }
    }
  }

  private static <T> T fail() {
    throw new Thrown();
  }

  private List<Object> list(Type element) {
    Type type = element instanceof Class<?> ? element : SetFunction.class;
    return Stream.generate(() -> make(type)).limit(random.nextInt(4)).toList();
  }

  private Object array(Class<?> element) {
    boolean full = element.isPrimitive() && random.nextInt(4) > 0;
    Object array = Array.newInstance(element, full ? SIZE : random.nextInt(4));
    double scale = random.nextBoolean() ? 1 : EXTREMES[random.nextInt(EXTREMES.length)];
    boolean tame = random.nextBoolean();
    int lowest = -random.nextInt(2);
    for (int index = 0; index < Array.getLength(array); index++) {
      boolean scaled = tame && element == double.class;
      Array.set(
          array, index, scaled ? (Object) (scale * random.nextDouble(lowest, 1)) : make(element));
    }
    return array;
  }

  private DoubleBuffer doubleBuffer() {
    DoubleBuffer buffer = DoubleBuffer.wrap((double[]) make(double[].class));
    return random.nextInt(5) == 0 ? buffer.asReadOnlyBuffer() : buffer;
  }

  private Duration duration() {
    return Duration.ofSeconds(List.of(-1L, 0L, Long.MAX_VALUE).get(random.nextInt(3)));
  }

  private ValueGraph<Integer, Double> valueGraph() {
    MutableValueGraph<Integer, Double> graph =
        ValueGraphBuilder.directed().allowsSelfLoops(true).build();
    for (int edge = random.nextInt(8); edge > 0; edge--) {
      graph.putEdgeValue(integer(random), integer(random), number(random));
    }
    return graph;
  }

  private static int integer(Random random) {
    return random.nextInt(5) == 0 ? INTS[random.nextInt(INTS.length)] : random.nextInt(SIZE);
  }

  private static double number(Random random) {
    int kind = random.nextInt(12);
    if (kind == 0) {
      return DOUBLES[random.nextInt(DOUBLES.length)];
    }
    return kind < 5 ? EXTREMES[random.nextInt(EXTREMES.length)] : random.nextInt(8) / 2.0;
  }
}
