// The script of a page that needs none but for its theme.

import { offerThemes } from "./device.js";

offerThemes();
