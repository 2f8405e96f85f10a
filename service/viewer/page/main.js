/** Starts the page. */
import { loadOpenApi } from "./api/schemas.js";
import { directDemos } from "./demos/run.js";
import { watchAvatar } from "./model/avatar.js";
import { watchCrowd } from "./model/crowd.js";
import { report } from "./model/state.js";
import { watchSessions } from "./model/watch-session.js";
import { watchWorlds } from "./model/watch-world.js";
import { startScene } from "./scene/scene.js";
import { startImport } from "./ui/import.js";
import { startKeyboard } from "./ui/keyboard.js";
import { startNotices } from "./ui/notices.js";
import { startPanel } from "./ui/panel.js";
import { startReference } from "./ui/reference.js";
import { followAddress, startSidebar } from "./ui/sidebar.js";
import { startTools } from "./ui/tools.js";
import { startTransport } from "./ui/transport.js";

startNotices();
await loadOpenApi().catch(report);
// These go first: the rest hear of a change once what depends on it has been reset.
watchAvatar();
watchWorlds();
watchSessions();
watchCrowd();
try {
  startScene();
} catch (error) {
  report(new Error("This browser cannot draw with WebGL. All else on the page works.", { cause: error }));
}
startSidebar();
startTools();
startTransport();
startKeyboard();
startPanel();
startImport();
startReference();
directDemos();
followAddress();
document.body.dataset.ready = "true";
