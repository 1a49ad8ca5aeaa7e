package dev.terrace.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest extends FileTestBase {
  private static final String CLEAN = "id,rate\n007,1.5\n008,-2\n009,30.25\n";

  private static String lines(String text) {
    return text.replace('/', '\n').replace('>', '\t');
  }

  private String writtenBack(byte[] input, String name, Charset charset) throws IOException {
    Samples table = read("in.csv", input);
    double[] halves = Arrays.stream(grey(table)).map(value -> value / 2).toArray();
    SampleFiles.write(table.withChannels(List.of(halves)), folder.resolve(name));
    return Files.readString(folder.resolve(name), charset);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5/-2/30.25",
        "1.5 -2 30.25",
        "\"1,5\"/-2/\"30,25\"",
        "well log/1.5//-2/  /3.025e1//",
        "My data//value/1.5/-2/30.25",
        "# t signal/0.0 1.5/0.1 -2/# a remark/0.2 30.25",
        "A title of many words/time   level/0 1.5/1 -2/2 30.25",
        "1 1,5/2 -2/3 30,25",
        "id;rate/007;1,5/008;-2/009;30,25",
        "id>rate/007>1.5/008>-2/009>30.25",
        "Rate , ID /1.5, 007/-2, 008/30.25, 009",
        "id,rate,/007,\"1,5\",/008,-2,/009,\"30,25\",/,,/,,",
        "Report, 2020//id,rate/007,1.5/008,-2/009,30.25",
        "Report,/id,rate/007,1.5/008,-2/009,30.25",
        "Exported,today/Rows,3//id,rate/007,1.5/008,-2/009,30.25",
        "sep=;/id;rate/007;1.5/008;-2/009;30.25",
        "```csv/id,rate/007,1.5/008,-2/009,30.25/```",
        ",0/0,1.5/1,-2/2,30.25",
        "name,2019/a,1.5/b,-2/c,30.25",
        "a,1.5/b,-2/\"c,/d\",30.25",
        "date,note,level/2020-01-01,a;b,１.５/2020-01-02,c;d,−2/2020-01-03,e;f,30.25"
      })
  void layoutsOfTheSameSignal(String text) throws IOException {
    assertThat(grey(read("a.CSV", lines(text).getBytes(UTF_8)))).containsExactly(1.5, -2, 30.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void encodingsAndLineEnds(String charset) throws IOException {
    for (String end : List.of("\n", "\r\n", "\r")) {
      String text = (char) 0xfeff + CLEAN.replace("\n", end);
      assertThat(writtenBack(text.getBytes(Charset.forName(charset)), "out.csv", UTF_8))
          .isEqualTo("id,rate\n007,0.75\n008,-1\n009,15.125\n");
    }
  }

  @Test
  void legacyCodePageComesBackByteForByte() throws IOException {
    Charset cyrillic = Charset.forName("windows-1251");
    assertThat(writtenBack("город;t°\nТверь;1,5\nОмск;3\n".getBytes(cyrillic), "out.csv", cyrillic))
        .isEqualTo("город;t°\nТверь;0,75\nОмск;1,5\n");
  }

  @Test
  void textStaysTextInASpreadsheet() throws IOException {
    byte[] input = "name,=note,value\n=1+1,@x,-2\n-3,+a,4\n".getBytes(UTF_8);
    assertThat(writtenBack(input, "out.tsv", UTF_8))
        .isEqualTo("name\t'=note\tvalue\n'=1+1\t'@x\t-1\n-3\t'+a\t2\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1/NaN/3|line 2: 'NaN'",
        "NaN/2/3|line 1: 'NaN'",
        "#REF!/2/3|line 1: '#REF!'",
        "1/2//abc/3|line 4: 'abc'",
        "1/2d/3|line 2: '2d'",
        "1/1e999/3|line 2: '1e999'",
        "value/about 1/2/3/4/5|line 2:",
        "id,rate/1,/2,5|line 2: column 'rate' is empty",
        "id,rate/code,percent/1,5/2,6|line 2: 'percent'",
        "id,rate/1,5/2,6/Total,11|line 4: 'Total'",
        "id,rate/1,5/2,6,7/3,8|line 3: the row has 3 cells",
        "id,rate/1,\"5/2,6|line 2: a quotation mark",
        "a,b/3,5/2,6|--column: 'a', 'b'",
        "id/1/2|the only column is 'id'",
        "t,level/1,x/2,y|choose with --column",
        "id,rate|no rows",
        "date,station,level|line 1: there are no rows",
        "# nothing|no rows",
        "1,5/-2/30,25|may be one number or two",
        "12,5/13,25|may be one number or two",
        "id>rate/1>1,234/2>5,678|line 2: in '1,234'",
        "id;rate/1;1.234/2;5|line 2: in '1.234'",
        "id;rate/1;1,5/2;2.5|line 3: '2.5' has another mark"
      })
  void doubtIsAMessageAndNeverAGuess(String text, String cause) throws IOException {
    assertRefused("a.csv", lines(text).getBytes(UTF_8), cause);
  }

  @Test
  void optionsSettleTheDoubt() throws IOException {
    TableOptions options = TableOptions.defaults();
    Path two = file("a.csv", lines("units,units/a,B/3,5/2,6"));
    assertThat(grey(SampleFiles.read(two, options.withSkippedLines(1).withColumn("b"))))
        .containsExactly(5, 6);
    assertThat(grey(SampleFiles.read(two, options.withSkippedLines(1).withColumn("1"))))
        .containsExactly(3, 2);
    Path split = file("b.txt", lines("12,5/13,25"));
    assertThat(grey(SampleFiles.read(split, options.withDecimalMark(','))))
        .containsExactly(12.5, 13.25);
    assertThat(grey(SampleFiles.read(split, options.withDecimalMark('.')))).containsExactly(5, 25);
    Path grouped = file("c.csv", lines("id;rate/1;1.234/2;1.234,5"));
    assertThat(grey(SampleFiles.read(grouped, options.withDecimalMark(','))))
        .containsExactly(1234, 1234.5);
    assertThatThrownBy(() -> SampleFiles.read(grouped, options.withColumn("size")))
        .hasMessageContaining("no column 'size'; the columns are 'id', 'rate'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,200.5", "1.200,5", "1 200,5", "1\u00a0200.5"})
  void thousandsThatCannotBeMistaken(String number) throws IOException {
    assertThat(grey(read("a.csv", ("id;v\na;" + number + "\nb;7\n").getBytes(UTF_8))))
        .containsExactly(1200.5, 7);
  }

  @Test
  void gapsInASingleColumnAreNoted() throws IOException {
    assertThat(read("a.csv", lines("1/\"\"/3//5//").getBytes(UTF_8)).notes())
        .containsExactly("lines without a value were left out of the signal: 2");
    assertThat(read("a.csv", lines("/1/3/5//").getBytes(UTF_8)).notes()).isEmpty();
  }

  private Samples readFor(String nodes, String values) throws IOException {
    Samples known = SampleFiles.read(file("nodes.csv", lines(nodes)));
    return SampleFiles.read(file("values.csv", lines(values)), known, TableOptions.defaults());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,u/01,0/02,0/03,0|id,w/3,6/1,4/2,5",
        "town,u/a,0/b,0/c,0|place,w/c,6/a,4/b,5",
        "year,u/2001,0/2002,0/2003,0|year,w/2003,6/2001,4/2002,5",
        "day,u/Mon,0/Mon,0/Tue,0|day,w/Mon,4/Mon,5/Tue,6",
        "t,u/0.5,0/1.5,0/2.5,0|t,w/0.5,4/1.5,5/2.5,6",
        "id,u/c,0/b,0/a,0|4/5/6",
        "0/0/0|id,w/c,4/b,5/a,6"
      })
  void rowsAreMatchedByIdWhereBothTablesHaveIds(String nodes, String values) throws IOException {
    assertThat(grey(readFor(nodes, values))).containsExactly(4, 5, 6);
  }

  @Test
  void rowsThatCannotBeMatchedAreNamed() {
    assertThatThrownBy(() -> readFor("id,u/a,0/b,0", "id,w/b,4/z,5"))
        .hasMessageContaining("line 3: 'z' is not an id");
    assertThatThrownBy(() -> readFor("id,u/a,0/b,0", "id,w/b,4/b,5"))
        .hasMessageContaining("line 3: the id 'b' is listed twice");
  }

  @Test
  void everyDoubleSurvives() throws IOException {
    double[] values = {0.1, 1.0 / 3, -1e-300, 1e22, 123456789012345.0, Double.MAX_VALUE};
    Samples signal = Samples.of(new int[] {values.length}, SampleType.FLOAT64, values);
    assertSame(rewritten(signal, "a.txt"), signal);
  }
}
