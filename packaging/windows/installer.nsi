; KunyeDesk for one user, without an administrator's rights.
; installer.py defines BUNDLE, VERSION, OUT, KILOBYTES and REMOVAL (a file of commands that remove the bundle).

Unicode true
!if /FileExists "${NSISDIR}\Stubs\lzma_solid-amd64-unicode" ; not every NSIS has it, and a 32-bit installer does as well
  Target amd64-unicode
!endif
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include Integration.nsh
!include LogicLib.nsh
!include MUI2.nsh

!define WINDOW "$INSTDIR\KunyeDesk-window.exe"
!define UNINSTALLER "uninstall.exe"
!define SHORTCUT "$SMPROGRAMS\KunyeDesk.lnk"
!define APPS_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\KunyeDesk"
!define FILE_TYPE "KunyeDesk.Catalogue"
!define TYPE_KEY "Software\Classes\${FILE_TYPE}"
!define MRC_KEY "Software\Classes\.mrc"

Name "KunyeDesk"
BrandingText "KunyeDesk ${VERSION}"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\KunyeDesk" ; $LOCALAPPDATA\KunyeDesk holds the user's settings and unsaved work
InstallDirRegKey HKCU "${APPS_KEY}" InstallLocation

!define MUI_LANGDLL_WINDOWTITLE "KunyeDesk"
!define MUI_LANGDLL_INFO "Kurulum dili / Language of the installer"
!define MUI_LANGDLL_REGISTRY_ROOT HKCU
!define MUI_LANGDLL_REGISTRY_KEY "${APPS_KEY}"
!define MUI_LANGDLL_REGISTRY_VALUENAME InstallerLanguage

!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(DataStays)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Turkish
!insertmacro MUI_RESERVEFILE_LANGDLL

LangString Welcome ${LANG_ENGLISH} "KunyeDesk ${VERSION} will be installed for your account and added to the Start menu. It will open .mrc files.$\n$\nAn earlier version is replaced. Your catalogues and settings stay as they are."
LangString Welcome ${LANG_TURKISH} "KunyeDesk ${VERSION} hesabınıza kurulacak ve Başlat menüsüne eklenecek. .mrc dosyaları bu programla açılacak.$\n$\nÖnceki sürüm varsa yenisiyle değiştirilir. Kataloglarınız ve ayarlarınız olduğu gibi kalır."
LangString DataStays ${LANG_ENGLISH} "KunyeDesk will be removed. Your catalogues, settings, word lists and templates stay."
LangString DataStays ${LANG_TURKISH} "KunyeDesk kaldırılacak. Kataloglarınız, ayarlarınız, sözcük listeleriniz ve şablonlarınız silinmez."
LangString StillOpen ${LANG_ENGLISH} "KunyeDesk is open. Save your work, close it and try again."
LangString StillOpen ${LANG_TURKISH} "KunyeDesk açık. Çalışmanızı kaydedip programı kapatın ve yeniden deneyin."
LangString TypeName ${LANG_ENGLISH} "MARC 21 catalogue"
LangString TypeName ${LANG_TURKISH} "MARC 21 kataloğu"

; Taking files from under a running program would break it. Windows lets nobody write to one, which is how we tell.
!macro RequireClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillOpen)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro RequireAllClosed FOLDER
  !insertmacro RequireClosed "${FOLDER}\KunyeDesk-window.exe"
  !insertmacro RequireClosed "${FOLDER}\kunyedesk.exe"
!macroend

Function .onInit
  !insertmacro MUI_LANGDLL_DISPLAY
FunctionEnd

Function un.onInit
  !insertmacro MUI_UNGETLANGUAGE
FunctionEnd

; Only the earlier version's own uninstaller knows its files.
Function RemoveEarlier
  ReadRegStr $1 HKCU "${APPS_KEY}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\${UNINSTALLER}"
    !insertmacro RequireAllClosed $1
    ExecWait '"$1\${UNINSTALLER}" /S _?=$1' ; with _?= it runs in place, so it can be waited for but not remove itself
    Delete "$1\${UNINSTALLER}"
    RMDir $1
  ${EndIf}
FunctionEnd

Function Associate
  ReadRegStr $0 HKCU "${MRC_KEY}" ""
  ${If} $0 != "${FILE_TYPE}"
    WriteRegStr HKCU "${TYPE_KEY}" PreviousType $0
  ${EndIf}
  WriteRegStr HKCU "${TYPE_KEY}" "" "$(TypeName)"
  WriteRegStr HKCU "${TYPE_KEY}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${TYPE_KEY}\shell\open\command" "" '"${WINDOW}" "%1"'
  WriteRegStr HKCU "${MRC_KEY}" "" "${FILE_TYPE}"
  WriteRegStr HKCU "${MRC_KEY}\OpenWithProgids" "${FILE_TYPE}" ""
  ${NotifyShell_AssocChanged}
FunctionEnd

; .mrc goes back to the program that had it, unless yet another has taken it since.
Function un.Associate
  ReadRegStr $0 HKCU "${MRC_KEY}" ""
  ${If} $0 == "${FILE_TYPE}"
    ReadRegStr $0 HKCU "${TYPE_KEY}" PreviousType
    ${If} $0 == ""
      DeleteRegValue HKCU "${MRC_KEY}" ""
    ${Else}
      WriteRegStr HKCU "${MRC_KEY}" "" $0
    ${EndIf}
  ${EndIf}
  DeleteRegValue HKCU "${MRC_KEY}\OpenWithProgids" "${FILE_TYPE}"
  DeleteRegKey /ifempty HKCU "${MRC_KEY}\OpenWithProgids"
  DeleteRegKey /ifempty HKCU "${MRC_KEY}"
  DeleteRegKey HKCU "${TYPE_KEY}"
  ${NotifyShell_AssocChanged}
FunctionEnd

Function ListInApps
  WriteRegStr HKCU "${APPS_KEY}" DisplayName "KunyeDesk"
  WriteRegStr HKCU "${APPS_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${APPS_KEY}" DisplayIcon "${WINDOW},0"
  WriteRegStr HKCU "${APPS_KEY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${APPS_KEY}" InstallerLanguage $LANGUAGE
  WriteRegStr HKCU "${APPS_KEY}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
  WriteRegStr HKCU "${APPS_KEY}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${APPS_KEY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${APPS_KEY}" NoModify 1
  WriteRegDWORD HKCU "${APPS_KEY}" NoRepair 1
FunctionEnd

Section
  !insertmacro RequireAllClosed $INSTDIR
  Call RemoveEarlier
  SetOutPath $INSTDIR
  WriteUninstaller "$INSTDIR\${UNINSTALLER}" ; first, so that an installation that fails can be removed too
  Call ListInApps
  File /r "${BUNDLE}\*"
  SetOutPath $DOCUMENTS ; the program starts there, so that no catalogue is saved among its own files
  CreateShortcut "${SHORTCUT}" "${WINDOW}"
  Call Associate
SectionEnd

Section Uninstall
  !insertmacro RequireAllClosed $INSTDIR
  Call un.Associate
  Delete "${SHORTCUT}"
  SetOutPath $TEMP ; a folder in use cannot be removed
  !include /CHARSET=UTF8 "${REMOVAL}"
  Delete "$INSTDIR\${UNINSTALLER}"
  RMDir $INSTDIR
  DeleteRegKey HKCU "${APPS_KEY}"
SectionEnd
