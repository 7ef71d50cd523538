// Which part of a tree is unfolded, and where each of its boxes goes.
//
// A branch is one appearance of a node: {id, depth, children, x}. It is folded while `children`
// is null. A wide gate shows its inputs a page at a time, behind a last child that has `more`.

const PAGE = 12;

export function branch(id, depth = 0) {
  return { id, depth, children: null };
}

export function canUnfold(nodes, item) {
  return !item.children && Boolean(item.more || nodes[item.id].inputs?.length);
}

export function unfold(nodes, item) {
  const gate = item.parent ?? item;
  const shown = (gate.children ?? []).filter((child) => !child.more);
  const { inputs } = nodes[gate.id];
  const end = inputs.length - shown.length <= PAGE + 1 ? inputs.length : shown.length + PAGE;
  const depth = gate.depth + 1;
  gate.children = [...shown, ...inputs.slice(shown.length, end).map((id) => branch(id, depth))];
  if (end < inputs.length) gate.children.push({ more: inputs.length - end, parent: gate, depth });
}

/** Return every branch in sight, level by level. */
export function inSight(root) {
  const items = [root];
  for (const item of items) items.push(...(item.children ?? []));
  return items;
}

/** Unfold from the top down until so many columns are filled. A repeated gate opens only once. */
export function unfoldTo(nodes, root, columns, deepest) {
  const items = inSight(root);
  const open = new Set(items.filter((item) => item.children).map((item) => item.id));
  let used = items.filter((item) => !item.children).length;
  for (const item of items) {
    if (!canUnfold(nodes, item) || open.has(item.id) || item.depth >= deepest) continue;
    const added = Math.min(item.more ?? nodes[item.id].inputs.length, PAGE + 1) - 1;
    if (item !== root && used + added > columns) continue;
    unfold(nodes, item);
    used += added;
    if (item.more) continue;
    open.add(item.id);
    items.push(...item.children);
  }
}

/** Give each branch an `x`, in columns, with every gate centred over its inputs. */
export function layOut(root) {
  const pending = [root];
  let columns = 0;
  while (pending.length) {
    const item = pending.pop();
    if (item.children) pending.push(...[...item.children].reverse());
    else item.x = columns++;
  }
  const items = inSight(root);
  for (const item of [...items].reverse()) {
    if (item.children) item.x = (item.children[0].x + item.children.at(-1).x) / 2;
  }
  return { items, columns, levels: items.at(-1).depth + 1 };
}
