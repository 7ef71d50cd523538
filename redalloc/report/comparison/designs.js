// Draw the block diagram of each case.
import { blockDiagram } from "../shell/diagram.js";
import { byId, fill } from "../shell/dom.js";

JSON.parse(byId("plants").textContent).forEach(({ layout, drawings }, place) => {
  fill(byId(`diagram-${place}`), blockDiagram(layout, drawings));
});
