// One file to mocha, so that these take turns in one editor.
require('./dialogs/forms');
require('./dialogs/keyboard');
require('./dialogs/mqtt');
require('./dialogs/traps');
require('./dialogs/paste');
