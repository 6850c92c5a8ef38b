# Give this folder's program a Start menu entry and the .rgis file type, for this user. -Remove undoes that.
param([switch]$Remove)
$ErrorActionPreference = 'Stop'
$program = Join-Path $PSScriptRoot 'Reservoir GIS.exe'
$shortcut = Join-Path ([Environment]::GetFolderPath('Programs')) 'Reservoir GIS.lnk'
$classes = 'HKCU:\Software\Classes'

if ($Remove) {
    Remove-Item $shortcut, "$classes\.rgis", "$classes\ReservoirGIS.Project" -Recurse -ErrorAction SilentlyContinue
    return
}
$link = (New-Object -ComObject WScript.Shell).CreateShortcut($shortcut)
$link.TargetPath = $program
$link.Save()
New-Item "$classes\.rgis" -Value 'ReservoirGIS.Project' -Force | Out-Null
New-Item "$classes\ReservoirGIS.Project" -Value 'Reservoir GIS project' -Force | Out-Null
New-Item "$classes\ReservoirGIS.Project\DefaultIcon" -Value "`"$program`",0" -Force | Out-Null
New-Item "$classes\ReservoirGIS.Project\shell\open\command" -Value "`"$program`" `"%1`"" -Force | Out-Null
