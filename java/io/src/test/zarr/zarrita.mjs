// node zarrita.mjs write FOLDER   writes the stores of zarrita that ZarrTest reads
// node zarrita.mjs read ARRAY     prints an array's samples as raw doubles, in row-major order
// It must be run from a folder in which zarrita is installed.
import { FileSystemStore } from "@zarrita/storage";
import * as zarr from "zarrita";

const SHAPE = [5, 20, 27];
const BYTES = { name: "bytes", configuration: { endian: "little" } };

async function write(folder, name, dtype, data, codec) {
  const array = await zarr.create(zarr.root(new FileSystemStore(`${folder}/${name}.zarr`)), {
    shape: SHAPE,
    chunkShape: [4, 20, 16],
    dtype,
    fillValue: 0,
    codecs: codec ? [BYTES, codec] : [BYTES],
    dimensionNames: ["z", "y", "x"],
  });
  await zarr.set(array, null, { data, shape: SHAPE, stride: [540, 27, 1] });
}

async function writeAll(folder) {
  const steps = Array.from({ length: 2700 }, (_, at) => (Math.floor(at / 3) * 7) % 101);
  const counts = Uint16Array.from(steps, (step) => step * 514);
  const floats = Float32Array.from(steps, (step) => (step - 50) / 4);
  await write(folder, "raw", "uint16", counts);
  await write(folder, "zstd", "float32", floats, {
    name: "zstd",
    configuration: { level: 3, checksum: false },
  });
  await write(folder, "blosc", "uint16", counts, {
    name: "blosc",
    configuration: { cname: "zstd", clevel: 5, shuffle: "shuffle", typesize: 2, blocksize: 0 },
  });
}

async function read(folder) {
  const array = await zarr.open(new FileSystemStore(folder), { kind: "array" });
  const { data, shape, stride } = await zarr.get(array);
  const samples = new Float64Array(data.length).map((_, index) => {
    let from = 0;
    for (let axis = shape.length - 1, rest = index; axis >= 0; axis--) {
      from += (rest % shape[axis]) * stride[axis];
      rest = Math.floor(rest / shape[axis]);
    }
    return Number(data.get ? data.get(from) : data[from]);
  });
  process.stdout.write(new Uint8Array(samples.buffer));
}

await (process.argv[2] === "write" ? writeAll : read)(process.argv[3]);
