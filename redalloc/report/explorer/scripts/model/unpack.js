// Read what packing.py wrote.

const TYPES = { u1: Uint8Array, u2: Uint16Array, u4: Uint32Array, f8: Float64Array };

export async function unpack(text) {
  const binary = atob(text);
  const packed = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) packed[index] = binary.charCodeAt(index);
  const stream = new Response(packed).body.pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  const length = new DataView(buffer).getUint32(0, true);
  const columns = new Uint8Array(buffer, 4 + length);
  return revive(JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length))), columns);
}

/** JSON.parse could do this with a reviver, but takes several times as long over long lists. */
function revive(value, columns) {
  if (value === null || typeof value !== "object") return value;
  if (value.packed) return column(columns, ...value.packed);
  if (value.lookup) return lookUp(...revive(value.lookup, columns));
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    value[key] = revive(value[key], columns);
  }
  return value;
}

function lookUp(table, index) {
  const values = new table.constructor(index.length);
  for (let row = 0; row < index.length; row++) values[row] = table[index[row]];
  return values;
}

function column(columns, type, offset, length) {
  const values = new TYPES[type](length);
  const bytes = new Uint8Array(values.buffer);
  const size = values.BYTES_PER_ELEMENT;
  for (let byte = 0; byte < size; byte++) {
    const start = offset + byte * length;
    for (let row = 0; row < length; row++) bytes[row * size + byte] = columns[start + row];
  }
  return values;
}
