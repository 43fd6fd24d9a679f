// The script for pages that need only the theme button.

import { initThemeButton } from "./device.js";

initThemeButton();
