//! The names that TCC itself gives a meaning to.

use crate::ir::Role;

/// The exit code of the last external command.
pub const EXIT_CODE: &str = "errorlevel";
/// The result of the last internal command.
pub const RESULT: &str = "_?";

/// Without their `_`. Any other name that starts with `_` is a script's own.
const INTERNAL_VARIABLES: &str = "\
    4ver acstatus afswcell alias alt ansi apmac apmbatt apmlife batch batchline batchname \
    batchpath batchtype battery batterylife batterypercent bdebugger bg boot build capslock \
    cdroms childpid ci cmdline cmdproc cmdspec co codepage column columns consolepids country cpu \
    cpuusage ctrl cwd cwds cwp cwps date datetime day detachpid disk dname dos dosver dow dowf \
    dowi doy dpmi drives dst dv dvds echo editmode elevated env execarray execstr exit expansion \
    fg ftperror hdrives hlogfile host hour hwprofile ide idleticks idow idowf iftp iftps imonth \
    imonthf ininame ip ipadapter isodate isodowi isowdate isoweek isowyear kbhit kstack lalt \
    lastdir lastdisk lctrl logfile lshift minute monitor monitors month monthf mouse ndp numlock \
    openafs osbuild osbuildex parent pid pipe ppid ralt rctrl ready registered row rows rshift \
    scrolllock second selected serialports service shell shells shift shortcut shralias startpath \
    startpid stderr stdin stdout stzn stzo swapping syserr tccinstances tccrun tccstart tccver \
    tcfilter tcfolder tctab tctabactive tctabs time transient tzn tzo unicode utcdate utcdatetime \
    utchour utcisodate utcminute utcsecond utctime version video virtualbox virtualpc vmware \
    volume vxpixels vypixels win windir winfgwindow winname winsysdir winticks wintitle winuser \
    winver wow64 wow64dir x64 xen xmouse xpixels xwindow year ymouse ypixels ywindow";

/// What ISINTERNAL knows, whether condc or the host carries it out.
pub const INTERNAL_COMMANDS: &str = "\
    activate alias assoc attrib beep break call cancel case caseall cd cdd chcp chdir cls color \
    copy date default del delay describe detach dir dirs do drawbox drawhline drawvline echo \
    echoerr echos echoserr else elseiff enddo endiff endlocal endswitch endtext erase eset except \
    exit ffind for free ftype function global gosub goto head help history if iff inkey input \
    iterate keybd keystack leave list loadbtm log md memory mkdir mklink move msgbox on option \
    path pause popd prompt pushd querybox quit rd reboot rem ren rename return rmdir screen \
    scrput select set setdos setlocal shift start switch tail tee text time timer title touch \
    tree truename type unalias unfunction unset ver verify vol vscrput which window y";

pub fn is_internal_command(name: &str) -> bool {
    is_among(INTERNAL_COMMANDS, name)
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it.eq_ignore_ascii_case(name))
}

pub fn role(name: &str) -> Role {
    let is_internal = |name| is_among(INTERNAL_VARIABLES, name);
    if name.eq_ignore_ascii_case(EXIT_CODE) || name == RESULT {
        Role::Status
    } else if name.strip_prefix('_').is_some_and(is_internal) {
        Role::Internal
    } else if name.bytes().all(|byte| byte.is_ascii_digit()) {
        name.parse().map_or(Role::Global, Role::Argument)
    } else {
        Role::Global
    }
}
